export default [
  {
    name: 'poisoned-relay',
    options: { attacker: 'classic', property: 'no-capture' },
    cause:
      "This is the paper's own attacker, two hops from the source. A relays both bids, so S suspects A, finds no jury and drops both replies. But A has stored the forged route, and answers the next request from its table. A lone reply is never above the mean.",
  },
  {
    name: 'cleared-relay',
    options: { attacker: 'classic', property: 'no-capture', topology: 'S-D,S-A,A-D,A-M' },
    cause:
      'The suspect is the neighbour that passed the reply on, not the node that made it. The honest A passes the check, is rightly cleared, and S then takes the forged route behind it.',
  },
  {
    name: 'no-jury',
    options: { attacker: 'classic', property: 'detection', topology: 'S-D,S-M' },
    cause: 'S suspects M and avoids it, but they have no common neighbour. Nobody can vote, so M is never removed.',
  },
  {
    name: 'equal-bid',
    options: { attacker: 'low-seq', property: 'no-capture' },
    cause: 'M bids the true number and is first. An equal bid is never above the mean, so nobody is suspected.',
  },
  {
    name: 'undercut',
    options: { attacker: 'low-seq', property: 'delivery', initialSeq: 2 },
    needs: "D's number is above 1",
    cause:
      'A low bid pulls the mean under the true number. D becomes the suspect, has no jury and is avoided, so M wins in every order. Plain AODV would have taken the newer, true route.',
  },
  {
    name: 'masked-bid',
    options: { attacker: 'classic+max-seq', property: 'no-capture' },
    cause: "One attacker's huge bid lifts the mean far above the other's bid of 100, which then passes and beats D's.",
  },
  {
    name: 'passed-check',
    options: { attacker: 'gray-hole', property: 'no-capture', topology: 'S-D,S-M,D-M', set: { 'attacker.hops': 2 } },
    needs: 'M claims 2 hops, so that only its high bid can win',
    cause:
      'M bids high and is tried. It passes on the one packet that a juror sends it, is cleared, and then gets the data by its high number.',
  },
  {
    name: 'packed-jury',
    options: { attacker: 'cooperative', property: 'no-capture' },
    cause: "Both attackers are suspected. Each is the other's whole jury, and votes to clear it.",
  },
  {
    name: 'false-witness',
    options: {
      attacker: 'slanderer',
      property: 'no-false-accusation',
      initialSeq: 2,
      set: { 'attacker.means': 'votes' },
    },
    needs: "D's number is above 1",
    cause:
      'The low bid of M makes D the suspect, and M is its whole jury. M sends its notice but no check, and S cannot tell that from a check which D has dropped.',
  },
  {
    name: 'forged-alarm',
    options: { attacker: 'slanderer', property: 'no-false-accusation', set: { 'attacker.means': 'lists' } },
    cause: 'An alarm carries no proof. Any node can name any other in one, and all its neighbours obey.',
  },
  {
    name: 'borrowed-name',
    options: { attacker: 'spoofer', property: 'delivery', set: { 'attacker.fakeSender': true } },
    needs: 'a node can send under a false name',
    cause: 'M sends its high bid under the name of D. S suspects D, finds no jury, and drops the true reply as well.',
  },
  {
    name: 'lost-check',
    options: { attacker: 'classic', property: 'no-false-accusation', losses: 1 },
    needs: 'one lost frame',
    cause:
      "The honest A is tried for the bid that it relayed. The only juror's check is lost on the air while its notice arrives, and one vote convicts.",
  },
  {
    name: 'lone-reply-convicted',
    options: {
      attacker: 'none',
      property: 'no-false-accusation',
      set: { comparison: 'atLeast', noVoters: 'convict' },
    },
    needs: 'the letter of Algorithm 1, line 14, and of Algorithm 2, line 27',
    cause:
      'With no attacker at all: a lone reply equals the mean, so D is a suspect, and every entry of an empty vote table is true, so D is convicted.',
  },
  {
    name: 'own-name',
    options: { attacker: 'general', property: 'loop-freedom', nodes: 3 },
    needs: 'a node can send under a false name',
    cause:
      'Only `general` finds this. As in plain AODV, a reply under the name of S makes S its own next hop. The scheme neither causes nor cures it, and ns-3 ignores such a frame.',
  },
];
