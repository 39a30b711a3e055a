import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { inspectTopology, readScenario, readTraffic } from '../../src/topology/read.js';
import { read, saved, sketch } from './support.js';

const place = (node, x, y) => `$node_(${node}) set X_ ${x}\n$node_(${node}) set Y_ ${y}\n`;
const move = (time, node, rest) => `$ns_ at ${time} "$node_(${node}) setdest ${rest}"\n`;
const SIMULATOR = 'set ns_ [new Simulator]\n';

function flow(from, to, settings, times = '$ns_ at 1 "$cbr start"') {
  return `set udp [new Agent/UDP]
$ns_ attach-agent $node_(${from}) $udp
set null [new Agent/Null]
$ns_ attach-agent $node_(${to}) $null
set cbr [new Application/Traffic/CBR]
${settings.map((setting) => `$cbr set ${setting}`).join('; ')}
$cbr attach-agent $udp
$ns_ connect $udp $null
${times}
`;
}

const readMovement = async (path) => (await readScenario(path, { withTraffic: false })).movement;

describe('movement', () => {
  it('follows setdest: arrives and waits, turns on the way, and stops at speed 0', async () => {
    const moves = [move(30, 0, '0 0 0'), move(10, 0, '100 0 10'), move(15, 0, '50 40 2'), move(40, 0, '50 0 30')];
    const movement = await readMovement(saved(`${moves.join('')}# ${move(1, 0, '9 9 9')}${place(0, 0, 0)}`));
    const times = [5, 12, 25, 35, 99, 12];
    expect(times.map((time) => Object.values(movement.positionAt(0, time)))).toEqual([
      [0, 0],
      [20, 0],
      [50, 20],
      [50, 30],
      [50, 0],
      [20, 0],
    ]);
  });

  it('takes a timed position as a jump', async () => {
    const movement = await readMovement(saved(`${place(0, 1, 2)}$ns_ at 5 {$node_(0) set X_ 70}\n`));
    expect([movement.positionAt(0, 4), movement.positionAt(0, 5)]).toEqual([
      { x: 1, y: 2 },
      { x: 70, y: 2 },
    ]);
  });

  it('links the nodes in range at the time asked for', async () => {
    const text = place(10, 500.01, 0) + place(2, 250, 0) + place(1, 0, 0) + move(0, 10, '400 0 1');
    expect(await read(text)).toMatchObject({
      format: 'ns2-movement',
      nodes: ['1', '2', '10'],
      links: [[0, 1]],
      warnings: [],
    });
    expect(sketch(await read(text, { at: 1 }))).toBe('1-2 10-2');
    expect(sketch(await read(text, { range: 600 }))).toBe('1-10 1-2 10-2');
  });

  it('reads back any places and moves, and links what a comparison of all pairs links', async () => {
    const metres = fc.double({ min: -700, max: 700, noNaN: true }).map((value) => value + 0);
    const anywhere = fc.oneof(metres, fc.integer({ min: -700, max: 700 }));
    const points = fc.array(fc.record({ x: anywhere, y: anywhere }), { minLength: 1, maxLength: 30, size: 'max' });
    const moves = fc.array(fc.record({ time: fc.nat(50), x: anywhere, y: anywhere, speed: fc.nat(20) }));
    const property = fc.asyncProperty(points, moves, async (starts, moves) => {
      const lines = moves.map(({ time, x, y, speed }) => move(time, 0, `${x} ${y} ${speed}`));
      const text = [...lines, ...starts.map(({ x, y }, at) => place(at, x, y))].join('');
      const movement = await readMovement(saved(text));
      expect(movement.starts).toEqual(starts);
      expect(movement.moves).toEqual(moves.map((one) => ({ node: 0, ...one })).sort((a, b) => a.time - b.time));
      const at = movement.positionsAt(30);
      const near = at.flatMap((p, a) =>
        at.flatMap((q, b) => (a < b && Math.hypot(p.x - q.x, p.y - q.y) <= 250 ? [[a, b]] : [])),
      );
      expect((await read(text, { at: 30 })).links).toEqual(near);
    });
    await fc.assert(property, { seed: 1, numRuns: 60 });
  });

  it.each([
    ['$node_(0) set X_ 1\n', /:1: node "0" has no Y_/],
    [place(0, 0, 0) + move(1, 7, '1 1 1'), /:3: node "7" has no X_/],
    [`${place(0, 0, 0)}$ns_ at 1 "$node_(0) setd`, /:3: this " is never closed/],
    [`${place(0, 0, 0)}$node_(1) se`, /:3: .* Is the file cut off/],
    [place(0, '1,5', 0), /:1: .* must be a number, not "1,5"/],
    [place(0, 0, 0) + move(1, 0, '1 1'), /:3: setdest needs x, y and a speed/],
    [place(0, '[expr rand()*500]', 0), /:1: the positions here are known only by running/],
    [`${place(0, 0, 0)}for {set i 0} {$i < 2} {incr i} {\n${place('$i', 1, 1)}}\n`, /:3: the positions here/],
    [`set x 1\nif {$argc} {set x 2}\n${place(0, '$x', 0)}`, /:3: the positions here/],
    [place(0, 0, 0) + move('[expr 1+1]', 0, '1 1 1'), /:3: the moves here/],
  ])('refuses %j', async (text, message) => {
    await expect(readMovement(saved(text))).rejects.toThrow(message);
  });
});

describe('traffic', () => {
  const flowsOf = async (text) => (await readTraffic(saved(text))).flows;

  it('reads back any flows', async () => {
    const positive = fc.integer({ min: 1, max: 5000 });
    const flows = fc.record({
      source: fc.nat(9).map(String),
      destination: fc.integer({ min: 10, max: 19 }).map(String),
      start: fc.nat(99),
      stop: fc.option(fc.integer({ min: 100, max: 200 })),
      interval: positive.map((value) => value / 100),
      packetSize: fc.integer({ min: 1, max: 1000 }),
      jitter: fc.boolean(),
      maxPackets: positive,
    });
    const write = (one) =>
      flow(
        one.source,
        one.destination,
        [
          `packetSize_ ${one.packetSize}`,
          `interval_ ${one.interval}`,
          `random_ ${+one.jitter}`,
          `maxpkts_ ${one.maxPackets}`,
        ],
        `$ns_ at ${one.start} "$cbr start"\n${one.stop ? `$ns_ at ${one.stop} "$cbr stop"` : ''}`,
      );
    const property = fc.asyncProperty(fc.array(flows, { minLength: 1 }), async (all) => {
      expect(await flowsOf(all.map(write).join(''))).toEqual(all);
    });
    await fc.assert(property, { seed: 1, numRuns: 40 });
  });

  it.each([
    [[], 210, 0.00375],
    [['packetSize_ 1000', 'rate_ 0.1Mb'], 1000, 0.08],
    [['rate_ 1kB', 'packet_size_ 500'], 500, 0.5],
    [['packetSize_ 512', 'interval_ 250ms'], 512, 0.25],
    [['interval_ 1', 'packetSize_ 420'], 420, 2],
  ])('works out size and interval as ns-2 does from %j', async (settings, packetSize, interval) => {
    expect(await flowsOf(flow(0, 1, settings))).toMatchObject([{ packetSize, interval: expect.closeTo(interval, 9) }]);
  });

  it('makes a flow of each period', async () => {
    const times = ['1 "$cbr start"', '9 "$cbr start"', '4 "$cbr stop"'].map((rest) => `$ns_ at ${rest}`).join('\n');
    expect(await flowsOf(flow(0, 1, [], times))).toMatchObject([
      { start: 1, stop: 4 },
      { start: 9, stop: null },
    ]);
  });

  it('lists what is not CBR', async () => {
    const text = `set tcp [new Agent/TCP]; set sink [new Agent/TCPSink]
$ns_ attach-agent $node_(4) $tcp; $ns_ attach-agent $node_(5) $sink; $ns_ connect $tcp $sink
set ftp [$tcp attach-source FTP]
$ns_ at 2.5 "$ftp start"\n`;
    expect(await readTraffic(saved(text))).toMatchObject({
      nodes: ['4', '5'],
      flows: [],
      otherFlows: [{ source: '4', destination: '5', kind: 'Application/FTP over Agent/TCP' }],
      standIns: [expect.objectContaining({ source: '4', destination: '5', start: 2.5, stop: null, interval: 0.25 })],
      warnings: [expect.stringContaining(':3: a flow that is not CBR over UDP is simulated as 4 packets')],
    });
  });

  it('is no network, but can be inspected', async () => {
    await expect(read(flow(3, 1, []))).rejects.toThrow('this is a traffic file');
    expect(await inspectTopology(saved(flow(3, 1, [])))).toMatchObject({
      nodes: ['1', '3'],
      links: [],
      flows: [{ source: '3' }],
    });
  });

  it.each([
    [flow(0, 1, [], ''), /:5: this flow never starts/],
    [flow(0, 1, ['interval_ 0']), /:6: interval_ must be a positive number/],
    [flow(0, 1, []).split('$ns_ connect')[0], /:5: .* is not connected to two nodes/],
    [flow(0, 1, ['rate_ [expr 2*$r]']), /:6: the flows here are known only by running/],
    [`${flow(0, 1, [])}if {$short} { $ns_ at 5 "$cbr stop" }\n`, /:10: the flows here/],
    ['a b\n', /not an ns-2 traffic file/],
  ])('refuses %j', async (text, message) => {
    await expect(flowsOf(text)).rejects.toThrow(message);
  });
});

describe('a whole scenario', () => {
  const scenario = `${SIMULATOR}set val(x) 200 ;# width
for {set i 0} {$i < 2} {incr i} { set node_($i) [$ns_ node] }
${place(0, 0, 0)}${place(1, '$val(x)', 0)}${flow(0, 1, [])}proc finish {} { exec nam out.nam & }
$ns_ run\n`;

  it('gives its network and flows, and says that it skipped the rest', async () => {
    const found = await read(scenario);
    expect(found).toMatchObject({
      format: 'ns2-scenario',
      links: [[0, 1]],
      flows: [{ source: '0', destination: '1' }],
    });
    expect(found.warnings).toEqual([expect.stringContaining('scripts are never run')]);
  });

  it('gives time 0 alone when it computes its moves', async () => {
    const text = `${scenario}proc wander {} { $node_(0) setdest [expr rand()] 1 1 }\n`;
    expect((await read(text)).warnings).toContainEqual(expect.stringContaining('only time 0 is known'));
    await expect(read(text, { at: 1 })).rejects.toThrow('the moves here');
  });

  it('gives its wired links when it has no positions', async () => {
    const text = `${SIMULATOR}set n0 [$ns_ node]; set hub [$ns_ node]\n$ns_ duplex-link $n0 $hub 2Mb 10ms DropTail\n`;
    expect(sketch(await read(text))).toBe('0-hub');
  });
});

describe('scripts written by hand', () => {
  const two = `${SIMULATOR}set node_(0) [$ns_ node]\nset node_(1) [$ns_ node]\n`;

  it('follows a second variable to its node', async () => {
    expect(sketch(await read(`${two}${place(0, 0, 0)}set far $node_(1)\n$far set X_ 900\n$far set Y_ 0\n`))).toBe(
      '0 1',
    );
  });

  it('reads places and moves in any letter case', async () => {
    const text = place(0, 0, 0) + place(1, 900, 0) + move(0, 1, '100 0 100');
    for (const changed of [text.toUpperCase(), text.toLowerCase()]) {
      const found = await read(changed, { at: 20 });
      expect([sketch(found), found.warnings]).toEqual(['0-1', [expect.stringContaining('letter case')]]);
    }
  });

  it.each([
    [`${SIMULATOR}set val(nn) 3\n${place(0, 0, 0)}`, 'announces 3 nodes and places 1'],
    [place(0, 0, 0) + place(1, 0, 0) + flow(0, 1, ['packetsize_ 64']), ':10: ignored a misspelt setting'],
  ])('warns of %j', async (text, warning) => {
    expect((await read(text)).warnings).toContainEqual(expect.stringContaining(warning));
  });

  it.each([
    [`${two}set node_(0) [$ns_ node]\n`, /:4: .* holds a node already/],
    [`${place(0, 0, 0)}[lindex $all 1] set X_ 4\n`, /:3: the positions here/],
    [`${two}set lan [$ns_ newLan "$node_(0) $node_(1)" 1Mb 1ms]\n`, /:4: the links here/],
    [`${place(0, 0, 0)}$god_ set-dist 0`, /:3: .* cut off/],
    ['set opt(nn) 6\nset opt(x) 100\n', /gives no node a position/],
  ])('refuses %j', async (text, message) => {
    await expect(read(text)).rejects.toThrow(message);
  });

  it('skips many commands quickly when the last line is not ended', async () => {
    expect(sketch(await read(place(0, 0, 0) + '$a b\n'.repeat(50_000) + '# end'.padEnd(1e6)))).toBe('0');
  }, 20_000);
});
