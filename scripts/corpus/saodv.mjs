export default [
  {
    name: 'uncounted-hop',
    options: { attacker: 'hop-cheat', property: 'hop-integrity' },
    cause:
      'The hash chain stops a lower hop count, but M can pass a frame on with the count and the hash as they came. This is the first attack of Ács, Buttyán and Vajda.',
  },
  {
    name: 'false-next-hop',
    options: {
      attacker: 'general',
      property: 'route-validity',
      packets: 1,
      topology: 'S-M,M-A,A-D',
      set: {
        'attacker.budget': 1,
        'attacker.about': 'flows',
        'attacker.requests': false,
        'attacker.otherFrames': false,
      },
    },
    needs: 'a node can send under a false name',
    cause:
      "No signature covers the name of the last hop. M passes D's true reply on under another name, and S takes a node that it cannot reach as its next hop. This is their second attack.",
  },
];
