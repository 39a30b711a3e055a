export default [
  {
    name: 'black-hole',
    options: { attacker: 'classic', property: 'no-capture' },
    cause: 'Nothing checks a reply. M claims a fresh route to D, and S believes it and hands over its data.',
  },
  {
    name: 'honest-then-drop',
    options: { attacker: 'dropper', property: 'delivery' },
    cause:
      'M tells no lie: it lies on a real path, relays the request and the reply, and then drops the data. No test of routing frames can tell it from an honest relay.',
  },
  {
    name: 'uncounted-hop',
    options: { attacker: 'hop-cheat', property: 'hop-integrity' },
    cause: 'M passes the request on without adding its hop, so D takes S for a neighbour.',
  },
  {
    name: 'tunnel',
    options: { attacker: 'wormhole', property: 'no-forged-route' },
    cause:
      'The two attackers carry the request and the reply through their tunnel, so S sends its data to a node that has no real path to D.',
  },
  {
    name: 'forged-error',
    options: { attacker: 'error-forger', property: 'delivery' },
    cause:
      "M is on the route, and so has seen D's number. Its error with the next number tears the route down at the relay just as S sends a packet, and the relay drops that packet.",
  },
  {
    name: 'stale-reply',
    options: { attacker: 'replay', property: 'no-forged-route', rounds: 2, set: { 'attacker.when': 'laterRound' } },
    cause:
      'M makes up nothing: it resends a true reply from the last discovery, whose equal number revives an expired route.',
  },
  {
    name: 'own-name',
    options: { attacker: 'general', property: 'loop-freedom', nodes: 3 },
    needs: 'a node can send under a false name',
    cause:
      "Only `general` finds this. M sends S a reply under the name of S. Nothing in the RFC turns away a frame in a node's own name, so S becomes its own next hop. ns-3 does ignore such a frame.",
  },
  {
    name: 'ns-3-late-request',
    options: {
      attacker: 'none',
      property: 'loop-freedom',
      nodes: 5,
      packets: 1,
      flows: [
        ['S', 'D'],
        ['A', 'S'],
      ],
      set: { implementation: 'ns-3' },
    },
    cause:
      'No attacker, no loss and no movement. A late copy of a request turns a reverse route toward a node that has its own route from this one. See [the faults of ns-3](../ns-3-faults.md).',
  },
  {
    name: 'ns-3-kept-number',
    options: {
      attacker: 'none',
      property: 'loop-freedom',
      nodes: 4,
      packets: 1,
      linkChanges: 2,
      flows: [
        ['S', 'D'],
        ['D', 'A'],
      ],
      set: { implementation: 'ns-3', ns3Repair: true },
    },
    cause:
      'No attacker. A broken route keeps its number, so a node that relies on that route answers the next request for it. `ns3Repair` only keeps the search from finding the loop above first.',
  },
];
