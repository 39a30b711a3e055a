export default [
  {
    name: 'false-link',
    options: {
      attacker: 'general',
      property: 'route-validity',
      packets: 1,
      topology: 'S-A,A-B,B-M,S-M,M-D',
      set: {
        'attacker.about': 'flows',
        'attacker.otherFrames': false,
        'attacker.obeys': false,
        'attacker.pathLength': 2,
      },
    },
    needs: 'a node can send under a false name',
    cause:
      "M has the hash from the source's own request, and A's signature from a copy that went on through B. It leaves B out, and hands the reply to S under the name of A. This is the attack of Buttyán and Vajda.",
  },
];
