export default [
  {
    name: 'answers-second',
    options: { attacker: 'classic', property: 'no-forged-route' },
    cause: "D happens to answer first, so S throws the true reply away and takes M's. An attacker can also just wait.",
  },
  {
    name: 'farther-attacker',
    options: { attacker: 'classic', property: 'no-forged-route', schedule: 'attacker-first' },
    cause:
      'Even if M always transmits first, it cannot answer a request that has not reached it. D is nearer, so its reply is the one that S throws away.',
  },
  {
    name: 'only-forged-reply',
    options: {
      attacker: 'classic',
      property: 'no-forged-route',
      schedule: 'attacker-first',
      topology: 'S-A,A-B,B-D,A-M',
    },
    cause:
      'M does answer first. A stores its high bid, and so does not pass the true reply on. S gets one reply, waits, and uses it.',
  },
  {
    name: 'two-attackers',
    options: { attacker: 'classic', attackers: 2, property: 'no-forged-route', schedule: 'attacker-first' },
    cause: 'Both attackers answer before D, so the second reply is forged too.',
  },
  {
    name: 'lone-reply-lost',
    options: { attacker: 'none', property: 'delivery', set: { loneReply: 'discard' } },
    cause: 'D answers once, and S throws that reply away.',
  },
];
