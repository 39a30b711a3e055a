export default [
  {
    name: 'one-missed-frame',
    options: { attacker: 'none', property: 'no-false-accusation', losses: 1 },
    cause:
      'A forwards the packet and D gets it, but S misses that one transmission. To S, this looks just like a drop.',
  },
  {
    name: 'moved-out-of-range',
    options: { attacker: 'none', property: 'no-false-accusation', linkChanges: 1 },
    cause: 'The link breaks after A has the packet, so S cannot hear A forward it.',
  },
  {
    name: 'first-packet-lost',
    options: { attacker: 'classic', property: 'delivery' },
    cause: 'A watchdog learns from a drop and resends nothing, so M gets a packet before it is caught.',
  },
  {
    name: 'false-alarm',
    options: { attacker: 'slanderer', property: 'no-false-accusation', set: { tellNeighbours: true } },
    cause: 'An alarm is believed without proof.',
  },
];
