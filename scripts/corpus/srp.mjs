export default [
  {
    name: 'false-path',
    options: {
      attacker: 'general',
      property: 'route-validity',
      packets: 1,
      nodes: 4,
      set: {
        'attacker.about': 'flows',
        'attacker.otherFrames': false,
        'attacker.obeys': false,
        'attacker.pathLength': 2,
      },
    },
    cause:
      'No code covers the path of a request. M writes a path of its own into it, D vouches for that path, and M carries the reply across the false link. This is the kind of attack that Buttyán and Vajda give.',
  },
];
