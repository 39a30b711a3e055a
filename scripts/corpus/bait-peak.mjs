export default [
  {
    name: 'sits-out-the-bait',
    options: { attacker: 'bait-aware', property: 'no-forged-route' },
    cause:
      'M is silent on the bait, and then bids under PEAK. A gray hole needs no knowledge for this: it only has to behave at the right time.',
  },
  {
    name: 'honest-above-peak',
    options: { attacker: 'none', property: 'no-false-accusation', initialSeq: 4 },
    cause:
      "A has sent two requests and received one reply, so its PEAK is 3. D's true number is 4, and A blacklists it. The paper does not say what PEAK starts from, and we take 0.",
  },
  {
    name: 'false-record',
    options: { attacker: 'spoofer', property: 'no-false-accusation' },
    cause: "The record is whatever the reply says. M answers the bait with D's name in it, and S blacklists D.",
  },
  {
    name: 'false-list',
    options: { attacker: 'slanderer', property: 'no-false-accusation', set: { 'attacker.means': 'lists' } },
    cause: 'The blacklist in a request is believed without proof, and anyone can send a request.',
  },
  {
    name: 'relay-takes-the-blame',
    options: { attacker: 'low-seq', property: 'no-false-accusation', set: { recordHolds: 'lastSender' } },
    cause: "An honest relay passes M's answer to the bait on, and so it is the relay that S blacklists.",
  },
  {
    name: 'cached-bait',
    options: {
      attacker: 'low-seq',
      property: 'no-false-accusation',
      flows: [
        ['S', 'D'],
        ['A', 'D'],
      ],
      set: { baitAddress: 'fixed' },
    },
    cause:
      "A relay cannot tell a bait from a request, so it stores the route in M's answer. It then answers the next source's bait from its table, in good faith, and is blacklisted.",
  },
  {
    name: 'own-name',
    options: { attacker: 'general', property: 'loop-freedom', nodes: 3 },
    needs: 'a node can send under a false name',
    cause:
      'Only `general` finds this. As in plain AODV, a reply under the name of S makes S its own next hop. The scheme neither causes nor cures it, and ns-3 ignores such a frame.',
  },
  {
    name: 'unasked-reply',
    options: { attacker: 'general', property: 'no-capture', nodes: 3 },
    cause:
      'Only `general` finds this. M answers before S has asked. S stores the route, as AODV does with any reply, and so has no reason to send a bait or a request.',
  },
];
