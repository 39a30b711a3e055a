// Each node of the model gets what the same node got in a run of ns-2, and must send what that node sent.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { nodeId } from '../../src/model/node-id.js';
import { makePacket } from '../../src/model/tokens.js';
import { scratch } from '../helpers/cli.js';
import { lone } from '../helpers/node.js';

// The radio reaches 250 m. No route expires within the 6 s of a run.
const line = (count) => Array.from({ length: count }, (_, i) => [100 + 200 * i, 500]);
const SCENARIOS = {
  'a second source, which a relay answers': {
    at: [...line(4), [300, 700]],
    script: ['packet 1 0 3', 'packet 2 4 3', 'packet 3 3 0'],
  },
  'two flows that cross': {
    at: [...line(3), [300, 700], [300, 300]],
    script: ['packet 1 0 2', 'packet 2 3 4', 'packet 3 2 3'],
  },
  'a break at the source, and a new way round': {
    at: [...line(3), [2000, 2000]],
    script: ['packet 1 0 2', 'move 2 1 2500 2500', 'move 2 3 300 520', 'packet 3 0 2', 'packet 4 0 2', 'packet 5 2 0'],
  },
  'a break at a relay, whose error reaches two sources': {
    at: [...line(6), [100, 700], [2000, 2000]],
    script: [
      'packet 1 0 5',
      'packet 1.5 6 5',
      'move 2 2 2500 2500',
      'move 2 7 500 520',
      'packet 3 6 5',
      'packet 4 0 5',
      'packet 5 6 5',
    ],
  },
  'a break near the destination, which is repaired there': {
    at: [...line(6), [2000, 2000]],
    script: [
      'packet 1 0 5',
      'packet 1.5 1 5',
      'move 2 4 2500 2500',
      'move 2 6 900 520',
      'packet 3 0 5',
      'packet 4 1 5',
    ],
  },
};

const LINE =
  /^([srfD]) \S+ _(\d+)_ (AGT|RTR|MAC) +(\S+) (\d+) (\w+) \d+ \[\w+ (\w+) (\w+) \w+\] -+ \[(\d+):\d+ (-?\d+):\d+ \d+ (\d+)\](.*)/;

/** ns-2 counts the hop over which a frame is about to go. Its trace gives only the first destination of an error. */
function frameOf(kind, uid, source, dest, rest) {
  if (kind !== 'AODV') return { type: 'data', packet: makePacket(nodeId(+source), nodeId(+dest), +uid) };
  const [, hops, ...more] = rest.match(/0x\d|[\d.]+/g).map(Number);
  if (rest.includes('REQUEST')) {
    const [id, to, destSeq, origin, originSeq] = more;
    return { type: 'rreq', origin: nodeId(origin), id, originSeq, dest: nodeId(to), destSeq, hops: hops - 1 };
  }
  if (rest.includes('ERROR')) return { type: 'rerr', first: nodeId(more[0]) };
  return { type: 'rrep', origin: nodeId(+dest), dest: nodeId(more[0]), seq: more[1], hops: hops - 1 };
}

function runNs2({ at, script }) {
  const folder = scratch({ 'scenario.tcl': [...at.map(([x, y], i) => `place ${i} ${x} ${y}`), ...script].join('\n') });
  execFileSync(
    'ns',
    [join(import.meta.dirname, 'ns2.tcl'), folder('scenario.tcl'), String(at.length), folder('trace')],
    { stdio: 'pipe' },
  );
  return readFileSync(folder('trace'), 'utf8')
    .split('\n')
    .flatMap((text) => {
      const [, what, node, layer, why, uid, kind, macTo, macFrom, source, dest, next, rest] = LINE.exec(text) ?? [];
      if (!what) return [];
      const to = dest === '-1' ? undefined : nodeId(+next);
      return {
        what,
        node: +node,
        layer,
        why,
        to,
        macTo: Number.parseInt(macTo, 16),
        from: Number.parseInt(macFrom, 16),
        frame: frameOf(kind, uid, source, dest, rest),
      };
    });
}

const textOf = ({ frame, to }) =>
  frame.type === 'data'
    ? `data ${frame.packet.id} to ${to}`
    : frame.type === 'rerr'
      ? 'rerr'
      : JSON.stringify([
          Object.entries(frame)
            .filter(([, value]) => value !== undefined)
            .sort(),
          to,
        ]);

async function compare(scenario, implementation) {
  const options = { attacker: 'none', set: { implementation } };
  const nodes = await Promise.all(scenario.at.map((_, i) => lone('aodv', nodeId(i), options)));
  const [real, model] = [nodes.map(() => []), nodes.map(() => [])];
  /** The model's own copy has what the trace leaves out: an error's numbers, and how often a packet was forwarded. */
  const lastSent = (node, frame) =>
    model[node].findLast((sent) => sent.frame.type === frame.type && sent.frame.packet?.id === frame.packet?.id)?.frame;
  for (const { what, node, layer, why, to, macTo, from, frame } of runNs2(scenario)) {
    const give = (event) => model[node].push(...nodes[node].receive(event).sends);
    if (layer === 'AGT' && what === 's') give({ type: 'send', packet: frame.packet });
    else if (layer === 'RTR' && (what === 's' || what === 'f')) real[node].push({ frame, to });
    else if (layer === 'MAC' && why === 'RET')
      give({ type: 'linkFailure', from: nodeId(node), to: nodeId(macTo), frame: lastSent(node, frame) ?? frame });
    else if (layer === 'MAC' && what === 'r') {
      const heard = frame.type === 'rreq' || frame.type === 'rrep' ? frame : lastSent(from, frame);
      if (frame.first && heard) expect(Object.keys(heard.unreachable)).toContain(frame.first);
      if (heard) give({ type: frame.type, from: nodeId(from), frame: heard });
    }
  }
  // ns-2 delays each broadcast by a random time, so a node's frames are compared in no order.
  return [real, model].map((side) => side.map((frames) => frames.map(textOf).sort()));
}

test.each(Object.keys(SCENARIOS))('implementation=ns-2 sends what ns-2 sends: %s', async (name) => {
  const [real, model] = await compare(SCENARIOS[name], 'ns-2');
  expect(model).toEqual(real);
  expect(real.flat().length).toBeGreaterThan(15);
  if (/at the source|at a relay/.test(name)) expect(real.flat()).toContain('rerr');
});

test('the default readings do not', async () => {
  const [real, model] = await compare(Object.values(SCENARIOS)[0], 'default');
  expect(model).not.toEqual(real);
});
