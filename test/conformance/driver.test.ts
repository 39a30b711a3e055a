// Drivers that need no ns-3: faulty ones, and a whole small protocol.
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { check, confirm, conform, defineProtocol, param, saveCounterexample } from '../../src/index.js';
import '../../src/vitest.js';
import { cli, scratch } from '../helpers/cli.js';
import { answering, driverOf, flood, floodDriver } from './mocks.js';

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

test('any program can be a driver', async () => {
  await expect(flood).toConform({ driver: floodDriver(), attacker: 'none', runs: 40, losses: 1, linkChanges: 1 });
});

test('the runs that agree are counted', async () => {
  const result = await conform(flood, { driver: floodDriver(), attacker: 'none', runs: 7 });
  expect(result).toMatchObject({ runs: 7, agreed: 7 });
});

test('runs without a frame show no agreement', async () => {
  const silent = defineProtocol({ id: 'silent', frames: flood.definition.frames }).chart('silent', { on: {} });
  const options = { driver: answering('console.log("ok")'), attacker: 'none', runs: 3 };
  await expect(expect(silent).toConform(options)).rejects.toThrow('they show nothing');
});

test('several receivers may miss one frame', async () => {
  const options = { attacker: 'none', topology: 'S-A,S-B,A-D,B-D', losses: 2, packets: 1 };
  const [{ counterexample }] = (await check(flood, { ...options, property: 'delivery' })).results;
  expect(counterexample.steps.at(-1).alsoMissedBy).toHaveLength(1);
  const { outcome, difference } = await confirm(counterexample, { protocol: flood, driver: floodDriver() });
  expect([outcome, difference]).toEqual(['confirmed', undefined]);
  await expect(flood).toConform({ ...options, driver: floodDriver(), runs: 30 });
});

test('a value with a space stays one word', async () => {
  const mode = param.choice(['a b\n50% %41'], 'a mode');
  const driver = answering('console.log("unsupported " + JSON.stringify(words.slice(3)))');
  await expect(
    conform(flood.extend({ id: 'moded', parameters: { mode } }), { driver, attacker: 'none' }),
  ).rejects.toThrow('["mode=a%20b%0A50%%20%2541"]');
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
  const saved = saveCounterexample(difference.trace, scratch()());
  expect((await cli(['show', saved])).out).toContain('differs from the model in the frames of S');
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
