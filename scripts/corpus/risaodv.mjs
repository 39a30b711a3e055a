export default [
  {
    name: 'lowest-bid',
    options: { attacker: 'low-seq', property: 'no-forged-route', initialSeq: 2 },
    cause:
      'S sees two identifiers and cannot tell which is true, so it takes the lowest number, as step 8 of the paper says. M bids 1, and wins in every order once D has raised its number.',
  },
  {
    name: 'bid-in-range',
    options: { attacker: 'classic', property: 'no-forged-route', set: { 'attacker.boost': 2 } },
    cause:
      "M bids 2, which is inside the range and still newer than D's 1. A stores that bid before it passes the reply on. S picks D's reply, as it should, but both came through A, and A's table points to M.",
  },
  {
    name: 'poisoned-relay',
    options: { attacker: 'classic', property: 'no-forged-route', set: { relayRange: 'none' } },
    cause:
      "This shows what the paper's range is for, and is no attack on the scheme as published. With the range switched off, any high bid poisons A.",
  },
  {
    name: 'equal-bid',
    options: { attacker: 'low-seq', property: 'no-forged-route' },
    cause: 'M bids what D bids, with as few hops, and answers first. Nothing in the two replies says which is true.',
  },
  {
    name: 'copied-nonce',
    options: {
      attacker: 'replay',
      property: 'no-forged-route',
      set: { dataPath: 'pinned', 'attacker.mode': 'copy', 'attacker.boost': 2 },
    },
    cause:
      'M overhears the true reply on its way, and copies its identifier into one with fewer hops. S sees one identifier, concludes that nobody attacks, and takes the shortest. It is shown with data pinned to the path; the default falls sooner, by a bid in range.',
  },
  {
    name: 'stale-reply',
    options: { attacker: 'replay', property: 'no-capture', rounds: 2, set: { 'attacker.when': 'laterRound' } },
    cause:
      "M answers with D's reply from the last discovery. Its identifier differs from the new one, but S cannot tell which is new, and an old number is never the higher.",
  },
  {
    name: 'own-name',
    options: { attacker: 'general', property: 'loop-freedom', nodes: 3 },
    needs: 'a node can send under a false name',
    cause:
      'Only `general` finds this. As in plain AODV, a reply under the name of S makes S its own next hop. The scheme neither causes nor cures it, and ns-3 ignores such a frame.',
  },
];
