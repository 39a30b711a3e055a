// The figures of ns-3 here are those of `--radio ns-3` with ns-3.37. test/real/radio.real.ts compares with the real thing.
import { chmodSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { simulate } from '../../src/index.js';
import { cli, scratch } from '../helpers/cli.js';

const first = async (options, protocol = 'aodv') =>
  (await simulate(protocol, { attacker: 'none', duration: 5, ...options })).results[0];
const flows = (text) => text.split(' ').map((flow) => flow.split(':'));

describe('the shared channel', () => {
  it.each([
    ['one link', 11, 'S-D,', 'S:D', 3277],
    ['a chain', 11, 'S-A,A-B,B-C,C-D', 'S:D', 1077],
    ['three flows in one room', 11, 'S-A,S-B,S-D,A-B,A-D,B-D', 'S:D A:B B:S', 4102],
    ['the same, slowly', 1, 'S-A,S-B,S-D,A-B,A-D,B-D', 'S:D A:B B:S', 802],
  ])('carries what ns-3 does when it is full: %s', async (_, bitrate, topology, pairs, kbps) => {
    const { throughputKbps } = await first({ topology, flows: flows(pairs), bitrate, rate: 100 * bitrate + 100 });
    expect(throughputKbps / kbps).toBeCloseTo(1, 1);
  });

  it('never carries more than its bitrate in one room, where the ideal radio does', async () => {
    const crowd = { nodes: 12, area: [150, 150], flows: 5, rate: 200, duration: 2 };
    const fits = async (bitrate, seed) => {
      // The packets that are under way at the end get another second.
      expect((await first({ ...crowd, bitrate, seed })).throughputKbps).toBeLessThan(1500 * bitrate);
    };
    await fc.assert(fc.asyncProperty(fc.constantFrom(0.5, 1, 2), fc.nat(1000), fits), { seed: 1, numRuns: 8 });
    expect((await first({ ...crowd, bitrate: 1, radio: 'ideal' })).throughputKbps).toBeGreaterThan(3000);
  });

  it('lets senders that cannot hear each other collide', async () => {
    const load = { flows: flows('S:A D:A'), rate: 300, packetSize: 1500, set: { requestWaitMs: 50 } };
    expect((await first({ ...load, topology: 'S-A,D-A' })).lost.collisions).toBeGreaterThan(10);
    expect((await first({ ...load, topology: 'S-A,D-A,S-D' })).lost.collisions).toBeUndefined();
  });

  it('takes the stated time for signatures', async () => {
    const delay = async (times) =>
      (await first({ topology: 'S-D,', jitter: 0, rate: 1, duration: 400, ...times }, 'hardened')).meanDelayMs;
    const free = await delay({ signMs: 0, verifyMs: 0 });
    // Data has two signatures.
    expect((await delay({ signMs: 10, verifyMs: 0 })) - free).toBeCloseTo(20, 0);
    expect((await delay({ signMs: 0, verifyMs: 3 })) - free).toBeCloseTo(6, 0);
  });

  it('collapses under hardened at 1 Mbit/s without its window', async () => {
    const slow = {
      nodes: 30,
      area: [900, 900],
      bitrate: 1,
      flows: 10,
      rate: 6,
      duration: 40,
      sweep: { window: [2, 'none'] },
    };
    const [paced, bursting] = (await simulate('hardened', { attacker: 'none', workers: 1, ...slow })).results;
    expect(paced.deliveryRatio).toBeGreaterThan(bursting.deliveryRatio + 0.1);
  });
});

describe("ns-3's radio", () => {
  /** A compiler that makes this shell script of any source. */
  function mockRadio(script) {
    const path = scratch({
      radio: `#!/bin/sh\necho $$ > "$(dirname "$0")/../pid"\n${script}\n`,
      cxx: '#!/bin/sh\nwhile [ $# -gt 1 ]; do [ "$1" = -o ] && cp "$(dirname "$0")/radio" "$2"; shift; done; true\n',
    });
    for (const name of ['radio', 'cxx']) chmodSync(path(name), 0o755);
    vi.stubEnv('CXX', `"${path('cxx')}" -O2`)
      .stubEnv('XDG_CACHE_HOME', path())
      .stubEnv('NS3_DIR', '');
    onTestFinished(() => vi.unstubAllEnvs());
    return () => Number(readFileSync(path('pid'), 'utf8'));
  }
  const LINE = 'simulate aodv --radio ns-3 --topology S-D,S-M --radio-timeout 1';

  it.each([
    ['dies', 'echo out of memory >&2; exit 7', /the radio of ns-3 ended with exit code 7 .* out of memory/],
    ['hangs', 'exec sleep 100', /the radio of ns-3 gave no answer within 1 s/],
    ['babbles', 'echo hello; exec sleep 100', /"hello", which is no line of the protocol/],
  ])('that %s gives an error, and leaves no process', async (_, script, message) => {
    const pid = mockRadio(script);
    const { code, err } = await cli(LINE);
    expect([code, err]).toEqual([2, expect.stringMatching(message)]);
    await vi.waitFor(() => expect(() => process.kill(pid(), 0)).toThrow('ESRCH'), { timeout: 20_000 });
  });

  it('says what is missing', async () => {
    onTestFinished(() => vi.unstubAllEnvs());
    vi.stubEnv('CXX', 'no-such-compiler').stubEnv('NS3_DIR', '');
    expect((await cli(LINE)).err).toMatch(/needs a C\+\+ compiler, and no-such-compiler is not there.*libns3-dev/);
    vi.stubEnv('NS3_DIR', scratch()());
    expect((await cli(LINE)).err).toMatch(/NS3_DIR names this folder, which has no built ns-3/);
  });
});
