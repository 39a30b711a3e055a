// Drivers that need no ns-3: faulty ones, and a whole small protocol.
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { check, confirm, conform, defineProtocol, field } from '../../src/index.js';
import '../../src/vitest.js';
import { cli, scratch } from '../helpers/cli.js';

const driverOf = (code) => `"${process.execPath}" "${scratch({ 'driver.cjs': code })('driver.cjs')}"`;
const answering = (answer) =>
  driverOf(`console.log('holecheck-driver 1 mock');
require('readline').createInterface({ input: process.stdin }).on('line', (line) => { const words = line.split(' '); ${answer} });`);

test.each([
  [
    'ends at once',
    () => driverOf('console.error("no licence"); process.exit(4)'),
    /ended with exit code 4 at its start.*no licence/,
  ],
  ['greets wrongly', () => driverOf('console.log("hello")'), /began with "hello"/],
  ['is of a later version', () => driverOf('console.log("holecheck-driver 2 x")'), /speaks version 2/],
  ['crashes', () => answering('process.exit(9)'), /exit code 9 on "reset aodv/],
  ['hangs', () => answering(''), /gave no answer within 1 s on "reset/],
  [
    'talks nonsense',
    () => answering('console.log(words[0] === "reset" ? "ok" : "route 1 two")'),
    /"route 1 two", which is no line/,
  ],
  ['never ends a line', () => answering('process.stdout.write("x".repeat(3e6))'), /a line without end/],
  ['reports an error', () => answering('console.log("error out of nodes")'), /failed on "reset.*out of nodes/],
  ['does not exist', () => 'no-such-driver', /exit code 127/],
])('a driver that %s gives a message and exit code 2', async (_, driver, message) => {
  const { code, err } = await cli(['conform', 'aodv', '--driver', driver(), '--driver-timeout', '1']);
  expect(err).toMatch(message);
  expect(err).not.toContain('    at ');
  expect(code).toBe(2);
});

test('without a compiler, the message names the packages', async () => {
  vi.stubEnv('CXX', join(scratch()(), 'no-compiler'));
  const { code, err } = await cli('conform aodv').finally(() => vi.unstubAllEnvs());
  expect([code, err]).toEqual([2, expect.stringContaining('apt install g++ libns3-dev')]);
});

// Each node passes each packet on once.
const flood = defineProtocol({
  id: 'flood',
  frames: { data: { fields: { packet: field.packet } } },
  context: { newest: 0 },
}).chart('flood', {
  on: {
    send: {
      actions: ({ event: { packet }, set, broadcast }) => {
        set({ newest: packet.id });
        broadcast({ type: 'data', packet });
      },
    },
    data: {
      guard: ({ context, event }) => event.frame.packet.id > context.newest,
      actions: ({ self, event: { frame }, set, relay, deliver }) => {
        set({ newest: frame.packet.id });
        if (frame.packet.dest === self) deliver(frame.packet);
        else relay(frame);
      },
    },
  },
});

const floodDriver = (isNew = 'id > newest[node]') =>
  answering(`const [command, node] = words;
globalThis.newest ??= {};
const packet = command === 'send' ? words[2] : command === 'receive' ? Buffer.from(words[4], 'hex').toString() : undefined;
const [, dest, id] = (packet ?? '').split(':').map(Number);
if (command === 'start') newest[node] = 0;
if (packet && ${isNew}) {
  newest[node] = id;
  console.log(dest == node ? 'deliver ' + packet : 'frame all ' + Buffer.from(packet).toString('hex') + ' data packet=' + packet);
}
console.log('ok');`);

test('any program can be a driver', async () => {
  await expect(flood).toConform({ driver: floodDriver(), attacker: 'none', runs: 40, losses: 1, linkChanges: 1 });
});

test('a slip in it is shrunk to the smallest run', async () => {
  const options = { driver: floodDriver('id >= newest[node]'), attacker: 'none', seed: 1 };
  const { difference, runs, agreed } = await conform(flood, options);
  expect(difference).toMatchObject({
    step: 3,
    node: 'S',
    about: 'frames',
    model: [],
    real: ['data to all packet=1 of S>D'],
  });
  expect([difference.trace.nodes.length, runs - agreed]).toEqual([3, 1]);
  await expect(flood).not.toConform(options);
});

test('confirm judges what the real nodes did, and not the model', async () => {
  const [{ counterexample }] = (await check(flood, { attacker: 'none', property: 'delivery', losses: 1, packets: 1 }))
    .results;
  const judged = (driver) => confirm(counterexample, { protocol: flood, driver });
  expect(await judged(floodDriver())).toMatchObject({ outcome: 'confirmed' });
  const clairvoyant = answering(
    'if (words[0] === "start" && words[1] === "1") console.log("deliver 0:1:1"); console.log("ok")',
  );
  expect(await judged(clairvoyant)).toMatchObject({ outcome: 'differs', step: 0 });
  expect(await judged(answering('console.log("unsupported it runs olsr")'))).toMatchObject({
    outcome: 'not-applicable',
  });
});
