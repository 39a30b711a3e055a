export default [
  {
    name: 'reflected-data',
    options: {
      attacker: 'general',
      property: 'no-forged-route',
      packets: 1,
      topology: 'S-M,M-A,A-D',
      set: { 'attacker.budget': 1, 'attacker.about': 'flows' },
    },
    cause:
      'Data is not signed. M sends a packet back to S, which forwards it to M again. The route itself is real, so this does not contradict the proof of ARAN, which is about routing tables.',
  },
  {
    name: 'invisible-relay',
    options: {
      attacker: 'general',
      property: 'route-validity',
      packets: 1,
      nodes: 3,
      set: { neighbourCheck: false, 'attacker.about': 'flows' },
    },
    needs: 'nodes do not know their neighbours',
    cause: "M repeats D's reply under the name of D, so S takes D for a neighbour.",
  },
];
