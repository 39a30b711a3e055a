// Attacks to draw, found by the checker itself.
import { check } from '../../src/index.js';

export async function attack(protocol, options) {
  const { results } = await check(protocol, { property: 'no-capture', ...options });
  if (!results[0].counterexample) throw new Error(`${protocol} has no attack with ${JSON.stringify(options)}`);
  return results[0].counterexample;
}

/** Five rows of six, with some diagonals. */
function mesh() {
  const name = (i) => ({ 0: 'S', 29: 'D', 14: 'M' })[i] ?? `n${i}`;
  const nodes = Array.from({ length: 30 }, (_, i) => name(i));
  const links = nodes.flatMap((node, i) =>
    [i % 6 < 5 && i + 1, i + 6, i % 6 < 5 && i % 4 === 0 && i + 7]
      .filter((j) => j && j < 30)
      .map((j) => [node, name(j)]),
  );
  return { nodes, links };
}

export const SAMPLES = {
  three: () => attack('aodv'),
  six: () => attack('risaodv', { topology: 'S-A-B-D,S-C-B,A-M,C-M', set: { relayRange: 'none' } }),
  thirty: () => attack('aodv', { topology: mesh(), time: 60 }),
};

export const HOSTILE = ['</script><b>"x"', '\\input{a}%_$&#^~', '=1+2,"3"', "a'; &lt;`*b*`|é", '\\N%%{i}%%-->\\'];

/** An attack in which every text that a user can choose is hostile. */
export async function hostileAttack() {
  const [source, relay, destination, malicious, other] = HOSTILE;
  const links = [source, destination, malicious, other].map((node) => [relay, node]);
  const found = await attack('aodv', { topology: { nodes: HOSTILE, links }, source, destination, malicious });
  return {
    ...found,
    protocol: { id: HOSTILE[0], parameters: { [HOSTILE[0]]: HOSTILE[0] } },
    property: { id: HOSTILE[1] },
    attackers: [{ node: malicious, id: HOSTILE[4] }],
  };
}

export async function hostileReport() {
  const [counterexample, report] = [await hostileAttack(), await check('aodv', { property: 'loop-freedom', nodes: 3 })];
  const results = HOSTILE.flatMap((name, i) => {
    const holds = { ...report.results[0], protocol: name, attacker: name, property: name, assumptions: [name] };
    return [holds, { ...holds, attacker: HOSTILE.at(i - 1), verdict: 'violated', counterexample }];
  });
  return { ...report, verdict: 'violated', results, notes: HOSTILE };
}

/** No real run: a long one with a cycle and every kind of step and of reception, for drawing only. */
export async function oddAttack() {
  const found = await attack('aodv', { topology: 'S-A,A-D,A-M' });
  const frame = { type: 'rrep', seq: 7 };
  const odd = [
    { kind: 'link-change', node: 'S', to: 'M', up: true },
    { kind: 'transmit', node: 'M', to: 'S', as: 'D', forged: true, frame, heardBy: ['S'], overheardBy: ['A'] },
    { kind: 'link-change', node: 'A', to: 'D', up: false },
    { kind: 'transmit', node: 'A', to: 'D', frame, heardBy: [] },
    { kind: 'transmit', node: 'A', frame, heardBy: ['S'], missedBy: 'M' },
    { kind: 'transmit', node: 'S', to: 'nobody', frame, heardBy: [] },
    { kind: 'timer', node: 'S', timer: '中' },
    { kind: 'move', node: 'M' },
    { kind: 'new-round' },
  ];
  return { ...found, steps: [...found.steps, ...odd, ...odd, ...odd], cycleStart: found.steps.length + 2 * odd.length };
}
