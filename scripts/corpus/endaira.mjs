export default [
  {
    name: 'invisible-relay',
    options: {
      attacker: 'general',
      property: 'route-validity',
      packets: 1,
      nodes: 3,
      set: { neighbourCheck: false, 'attacker.about': 'flows' },
    },
    needs: 'nodes do not know their neighbours, against the assumption of the proof',
    cause: 'M repeats the request and the reply unchanged, so S accepts a link to D.',
  },
];
