import { describe, expect, it } from 'vitest';
import { aodv, simulate } from '../../src/index.js';
import { cli, scratch } from '../helpers/cli.js';

const placed = (...xs) => xs.map((x, n) => `$node_(${n}) set X_ ${x}\n$node_(${n}) set Y_ 0\n`).join('');
const flow = (from, to, more = '') => `
set udp [new Agent/UDP]
set sink [new Agent/Null]
$ns_ attach-agent $node_(${from}) $udp
$ns_ attach-agent $node_(${to}) $sink
$ns_ connect $udp $sink
set cbr [new Application/Traffic/CBR]
$cbr set packetSize_ 500
$cbr set interval_ 0.5
$cbr attach-agent $udp
$ns_ at 1.0 "$cbr start"
${more}
`;
const first = async (protocol, options) => (await simulate(protocol, { duration: 10, ...options })).results[0];
const honest = (options) => first('aodv', { attacker: 'none', ...options });
const SMALL = { nodes: 12, area: [600, 400], duration: 8 };

describe('three still nodes', () => {
  async function run(last) {
    const path = scratch({ scen: placed(0, 200, last), cbr: flow(0, 2) });
    const line = `simulate aodv --attacker none --movement ${path('scen')} --traffic ${path('cbr')} --duration 11 --json`;
    const { code, json } = await cli(line);
    expect(code).toBe(0);
    return json().results[0];
  }

  it.each([400, 450])('deliver all over two hops with the last at %d m', async (last) => {
    const counts = { sent: 20, routingFrames: 4, throughputKbps: 80 / 11 };
    expect(await run(last)).toMatchObject({
      protocol: 'aodv',
      attacker: 'none',
      deliveryRatio: 1,
      meanHops: 2,
      ...counts,
    });
  });

  it('deliver nothing with the last at 451 m', async () => {
    const nothing = { deliveryRatio: 0, meanHops: null, meanDelayMs: null, lost: { 'still waiting': 20 } };
    expect(await run(451)).toMatchObject(nothing);
  });
});

describe('the network', () => {
  it('comes with its flows from a whole scenario, and breaks when a node leaves', async () => {
    const path = scratch({ 's.tcl': placed(0, 200, 400) + flow(0, 2, '$ns_ at 5.2 "$node_(2) setdest 900 1 500"') });
    const result = await honest({ movement: path('s.tcl') });
    expect(result).toMatchObject({ sent: 18, delivered: 9, lost: { 'link failure': 1, 'still waiting': 8 } });
  });

  it('may be a file of links, with flows between named nodes', async () => {
    const path = scratch({ 'ring.dot': 'graph { a -- b -- c -- d; }' });
    expect(await honest({ topology: path('ring.dot'), flows: [['a', 'd']] })).toMatchObject({
      deliveryRatio: 1,
      meanHops: 3,
    });
  });

  it('keeps to the stop time and the packet limit of a flow', async () => {
    const path = scratch({
      a: placed(0, 9) + flow(0, 1, '$ns_ at 3 "$cbr stop"'),
      b: placed(0, 9) + flow(0, 1, '$cbr set maxpkts_ 3'),
    });
    expect([(await honest({ movement: path('a') })).sent, (await honest({ movement: path('b') })).sent]).toEqual([
      4, 3,
    ]);
  });

  it('loses frames at the given rate, and overflows a short queue', async () => {
    const { lost, sent } = await honest({ topology: 'S-D,', loss: 0.02, rate: 200, set: { requestWaitMs: 100 } });
    expect(lost['frame lost'] / sent).toBeCloseTo(0.02, 2);
    const jammed = await honest({ topology: 'S-D,', rate: 100, bitrate: 0.1, queue: 5 });
    expect(jammed.lost['queue full']).toBeGreaterThan(700);
    expect(jammed.throughputKbps).toBeLessThan(100);
  });
});

describe('attackers', () => {
  it('take the node named M, and swallow the flow', async () => {
    const { runs, deliveryRatio, lost, sent } = await first('aodv', { topology: 'S-A,A-D,S-M' });
    expect([runs[0].malicious, deliveryRatio, lost]).toEqual([['M'], 0, { attacker: sent }]);
  });

  it('are caught by a jury, which asks about neighbours', async () => {
    const result = await first('brtcm', { topology: 'S-D,S-M,D-M' });
    expect(result).toMatchObject({ deliveryRatio: 1, attackersCaught: 1, honestAccused: 0 });
  });

  it('are caught by overhearing', async () => {
    expect(await first('watchdog', { topology: 'S-M,M-D', attacker: 'dropper' })).toMatchObject({ attackersCaught: 1 });
  });

  it('reach each other through a tunnel, and make moves', async () => {
    const tunnelled = await first('aodv', { topology: 'S-M1,M2-D', attacker: 'wormhole' });
    expect(tunnelled.lost).toEqual({ attacker: tunnelled.sent });
    const slandered = await first('brtcm', { topology: 'S-D,S-M', attacker: 'slanderer', seeds: 4 });
    expect(slandered.honestAccused).toBeGreaterThan(0);
  });

  it('stand on the same nodes for every protocol, and on more of them in a sweep', async () => {
    const { results, swept } = await simulate(['aodv', 'risaodv'], { ...SMALL, attackers: [0, 1, 3], workers: 1 });
    const places = results.map(({ runs }) => runs[0].malicious);
    expect([swept, places.map(({ length }) => length)]).toEqual([['attackers'], [0, 1, 3, 0, 1, 3]]);
    expect([places[4], places[5]]).toEqual([places[2].slice(0, 1), places[2]]);
    expect(new Set(results.map(({ sent }) => sent)).size).toBe(1);
  });
});

describe('a packet that goes round in circles', () => {
  it('is dropped in the end', async () => {
    const bouncing = aodv.provide({
      guards: { hasArrived: () => false, canForward: () => true },
      actions: { forwardData: ({ event, relay }) => relay(event.frame, event.from) },
    });
    const { lost, sent } = await first(bouncing, { topology: 'S-D,', attacker: 'none', duration: 2 });
    expect(lost).toEqual({ loop: sent });
  });
});

describe('a packet in parts and copies', () => {
  it('counts once, when each part has arrived', async () => {
    const options = { topology: 'S-A,A-D,S-M,M-D', attacker: 'dropper' };
    expect((await first('dthmp', { ...options, attacker: 'none', set: { groups: 2 } })).deliveryRatio).toBe(1);
    expect((await first('dthmp', options)).deliveryRatio).toBe(1);
    expect((await first('dthmp', { ...options, set: { groups: 2 } })).deliveryRatio).toBe(0);
  });
});

describe('seeds', () => {
  it('repeat a run, and give a mean with its t interval', async () => {
    const result = await honest({ ...SMALL, seed: 4, seeds: 6, workers: 1 });
    expect(result.runs[1]).toEqual((await honest({ ...SMALL, seed: 5 })).runs[0]);
    const values = result.runs.map(({ meanHops }) => meanHops);
    const mean = values.reduce((a, b) => a + b) / 6;
    const deviation = Math.sqrt(values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / 5);
    expect(result.meanHops).toBeCloseTo(mean, 10);
    expect(result.confidence95.meanHops / (deviation / Math.sqrt(6))).toBeCloseTo(2.571, 2);
  });

  it('give the same results on threads', async () => {
    // Past half a second, the runs that are left go to the pool.
    const onProgress = ({ done }) => done === 1 && Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 550);
    const options = { ...SMALL, seeds: 3 };
    expect(await simulate('aodv', { ...options, workers: 2, onProgress })).toEqual(
      await simulate('aodv', { ...options, workers: 1 }),
    );
  });

  it('that had ended survive an interruption', async () => {
    const stop = new AbortController();
    const onProgress = ({ done }) => done === 2 && stop.abort();
    const report = await simulate('aodv', { ...SMALL, seeds: 5, workers: 1, signal: stop.signal, onProgress });
    expect([report.complete, report.results[0].runs.length]).toEqual([false, 2]);
  });
});

describe('parameters', () => {
  it('have their long-run values, and go to the models that have them', async () => {
    const set = { dataPath: 'pinned', 'attacker.boost': 7 };
    const { results } = await simulate(['aodv', 'risaodv'], {
      topology: 'S-D,S-M',
      attacker: ['none', 'classic'],
      set,
      duration: 1,
    });
    expect(results.map((result) => result.set)).toEqual([{}, { 'attacker.boost': 7 }, { dataPath: 'pinned' }, set]);
    expect(results[0].parameters).toMatchObject({ routeLifetimeMs: 3000, requestRetries: 2, requestMemoryMs: 5600 });
  });

  it.each(['risaodv', 'eaodv', 'brtcm', 'bait-peak', 'dthmp'])(
    'of the preset %s give way to options',
    async (preset) => {
      const { settings, results } = await simulate([], { preset, duration: 0.01, nodes: 7, flows: 1, workers: 1 });
      expect(settings).toMatchObject({ preset, duration: 0.01 });
      const pairs = results.map(({ protocol, attacker }) => `${protocol} ${attacker}`);
      expect(pairs).toEqual(expect.arrayContaining([`${preset} none`, `${preset} classic`, 'hardened classic']));
    },
  );
});

describe('bad input', () => {
  it.each([
    ['', 'name a protocol'],
    ['aodv --duration 0', 'duration must be'],
    ['aodv --loss 2', 'loss must be'],
    ['aodv --nodes 1', 'nodes must be'],
    ['aodv --nodes 20 --flows 10', 'leaves too few for 1 to attack'],
    ['aodv --topology S-D,S-M --speed 3', 'speed does not apply'],
    ['aodv --topology S-D,S-M --flow S:X', 'unknown node "X"'],
    ['aodv --topology S-D,S-M --malicious M@5-2', 'would stop at 2 s'],
    ['aodv --sweep rate=1,2 --rate 3', 'both set and swept'],
    ['aodv --sweep rat=1,2', 'unknown parameter "rat"'],
    ['aodv --sweep loss=0,much', 'loss must be'],
    ['aodv --pcap frames', 'that is for --radio ns-3'],
    ['aodv --propagation friis', 'needs --radio ns-3'],
    ['aodv --radio ns-3 --bitrate 3', 'has the bitrates 1, 2, 5.5, 11'],
    ['aodv --duration 1 --metric roc --format svg', 'keeps a blacklist'],
    ['aodv --attacker none --attackers 2', 'with no attacker'],
    ['aodv risaodv --set dataPth=pinned', 'unknown parameter "dataPth"'],
    ['aodv --movement nowhere', 'nowhere'],
    ['aodv --metric meanHops', 'needs --format svg'],
    ['aodv --out figures.xls', 'must end in'],
    ['--preset risaod', 'risaodv'],
  ])('simulate %s', async (line, message) => {
    const { code, out, err } = await cli(`simulate ${line}`.trim());
    expect([code, out, err]).toEqual([2, '', expect.stringContaining(message)]);
  });
});

describe('a broken model', () => {
  it.each([
    [
      "() => { throw new Error('boom'); }",
      /bad\.ts:3: the model bad is broken: it throws: boom\n {2}node: {2}A, at [\d.]+ s with seed 1\n {2}event: data/,
    ],
    ['({ context }) => { context.routes.x = 1; }', /mutates its context/],
    ['() => { Math.random(); }', /uses Math.random/],
    ["({ broadcast }) => broadcast({ type: 'rerr' })", /without its field unreachable/],
    ["({ startTimer, event }) => startTimer('again', 0, event)", /timers fire without end/],
  ])('gets a diagnosis: %s', async (action, message) => {
    const path = scratch({
      'bad.ts': `import { aodv } from 'holecheck';\nexport default aodv.provide({ actions: {\nforwardData: ${action} } });`,
    });
    const { code, err } = await cli(`simulate ${path('bad.ts')} --attacker none --topology S-A,A-D`);
    expect([code, err]).toEqual([2, expect.stringMatching(message)]);
    expect(err).not.toMatch(/^\s+at /m);
  });
});
