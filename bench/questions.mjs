// The hard questions, as arguments of `holecheck check`.
const GENERAL = 'hardened --attacker general --packets 1 --property no-forged-route';

export const QUESTIONS = [
  'aodv --nodes 6 --flow S:D --flow A:D --packets 1',
  'aodv --nodes 7 --link-changes 1',
  'aodv --nodes 5 --flow S:D --flow A:D --link-changes 1',
  'aodv --nodes 8 --losses 1',
  'risaodv --nodes 8 --set relayRange=none',
  'dthmp --nodes 7',
  'hardened --attacker gray-hole --nodes 7',
  `${GENERAL} --nodes 4 --set attacker.budget=1 --set attacker.pathLength=2`,
  `${GENERAL} --nodes 3 --set attacker.pathLength=1`,
];
