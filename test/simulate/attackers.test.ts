// Which nodes attack, and when.
import { describe, expect, it } from 'vitest';
import { simulate } from '../../src/index.js';
import { cli, scratch } from '../helpers/cli.js';

const first = async (options, protocol = 'aodv') => (await simulate(protocol, { duration: 20, ...options })).results[0];

describe('an attacker with its own times', () => {
  it.each(['dropper', 'gray-hole', 'classic'])('takes packets only then: %s', async (attacker) => {
    const options = {
      topology: 'S-M,M-D',
      attacker,
      set: attacker === 'gray-hole' ? { 'attacker.dropRate': 100 } : {},
    };
    const timed = await first({ ...options, malicious: ['M@5-7', 'M@6-10', 'M@18'] });
    expect(timed.spells).toEqual([
      [
        { start: 5, stop: 10 },
        { start: 18, stop: null },
      ],
    ]);
    expect(timed.lost.attacker / timed.sent).toBeGreaterThan(0.25);
    expect(timed.lost.attacker / timed.sent).toBeLessThan(0.45);
    expect(timed.deliveryRatio).toBeGreaterThan(0.5);
  });

  it('keeps to the times of its parameters too', async () => {
    const set = { 'attacker.startTime': 5, 'attacker.stopTime': 15 };
    const { spells, deliveryRatio } = await first({ topology: 'S-M,M-D', attacker: 'dropper', malicious: 'M@10', set });
    expect([spells, deliveryRatio]).toEqual([[[{ start: 10, stop: 15 }]], expect.closeTo(0.75, 1)]);
  });

  it('is timed from its start until it is caught, and is honest until then', async () => {
    const options = { topology: 'S-M,M-D', attacker: 'dropper' };
    const { detectionRate, falsePositiveRate, detectionSeconds } = await first(
      { ...options, malicious: 'M@10' },
      'trust',
    );
    expect([detectionRate, falsePositiveRate, detectionSeconds > 0.5 && detectionSeconds < 2]).toEqual([1, 0, true]);
    const { runs } = await first({ ...options, malicious: 'M@19', loss: 0.1, set: { credit: 1 }, seeds: 4 }, 'trust');
    const early = runs.find((run) => run.detectionRate === null);
    expect(early).toMatchObject({ attackersCaught: 0, detectionRate: null, detectionSeconds: null });
    expect(early.falsePositiveRate).toBeGreaterThan(0);
    expect(await first(options)).toMatchObject({
      detectionRate: null,
      falsePositiveRate: null,
      detectionSeconds: null,
    });
  });
});

it.each([
  ['classic', 'aodv'],
  ['dropper', 'aodv'],
  ['dropper', 'hardened'],
])('%s at the end of flows serves those under %s, and attacks the others', async (attacker, protocol) => {
  const flows = [
    ['S', 'M'],
    ['M', 'D'],
    ['S', 'D'],
  ];
  const run = (some) => first({ topology: 'S-M,M-D', attacker, flows: some }, protocol);
  expect(await run(flows.slice(0, 2))).toMatchObject({ deliveryRatio: 1, runs: [{ malicious: ['M'] }] });
  expect((await run(flows)).deliveryRatio).toBeLessThan(0.7);
});

describe('an ns-2 script', () => {
  const places = [200, 400, 600, 0].map((x, n) => `$n(${n}) set X_ ${x}\n$n(${n}) set Y_ 0\n`).join('');
  const flow = (more = '') => `
set udp [new Agent/UDP]
set sink [new Agent/Null]
$ns attach-agent $n(0) $udp
$ns attach-agent $n(2) $sink
$ns connect $udp $sink
set cbr [new Application/Traffic/CBR]
${more}
$cbr set interval_ 1
$cbr attach-agent $udp
$ns at 0.5 "$cbr start"
`;
  const loop = (from, to, body = '') =>
    `for {set i ${from}} {$i < ${to}} {incr i} {\n set n($i) [$ns node]\n ${body}\n}\n`;
  const script = (marks, nodes = loop(0, 4), more = '') =>
    `set ns [new Simulator]\nset last 4\n${nodes}${places}${marks}\n${flow(more)}`;
  const run = (text, flags = '') =>
    cli(`simulate aodv --duration 10 --movement ${scratch({ 's.tcl': text })('s.tcl')}${flags}`);
  const mark = (node, word, time = 0) => `$ns at ${time} "[$n(${node}) set ragent_] ${word}"\n`;
  const hole = '$ns node-config -adhocRouting blackholeAODV\n';

  it.each([
    ['a word', script(mark(3, 'blackhole')), '3'],
    [
      'a counted loop under another protocol',
      script('', loop(0, 3) + hole + loop(3, '$last', '$n($i) random-motion 0')),
      '3',
    ],
    [
      'words that say no',
      script(mark(3, 'hacker') + mark(1, 'nonmalicious') + mark(2, 'malicious 0') + mark(0, 'not-selfish')),
      '3',
    ],
    [
      'a start and a stop',
      script(mark(3, 'blackhole', 2) + mark(3, 'blackhole off', 4) + mark(1, 'malicious', 7)),
      '3 from 2 to 4 s, 1 from 7 s',
    ],
    ['the end of a flow', script(mark(2, 'grayhole')), '2'],
    ['a word, where all run the patched protocol', script(mark(3, 'malicious'), hole + loop(0, 4)), '3'],
  ])('marks its attackers by %s', async (_, text, nodes) => {
    expect((await run(text)).out).toContain(`Attacking nodes: ${nodes}.`);
  });

  it('marks them in a traffic file too', async () => {
    const path = scratch({ places, traffic: flow() + mark(3, 'blackhole') });
    expect((await first({ movement: path('places'), traffic: path('traffic') })).runs[0].malicious).toEqual(['3']);
  });

  it.each([
    [
      'a loop of marks',
      script('foreach m {1 3} {\n $ns at 0 "[$n($m) set ragent_] blackhole"\n}'),
      'only a run could tell',
    ],
    ['a condition', script('', loop(0, 4, `if {$i == 2} { ${hole} }`)), 'only a run could tell'],
    ['a loop that is not counted', script('', loop(0, 3) + hole + loop(3, '[expr 2*2]')), 'only a run could tell'],
    [
      'a node that is computed',
      script(mark('[expr 1+2]', 'blackhole').replace('1+2', '$last-1')),
      'only a run could tell',
    ],
    ['a word of unknown meaning', script(mark(3, 'detect_blackhole')), 'may or may not make an attacker'],
    ['a label', script('$ns at 0 "$n(3) label blackhole"'), 'a label makes no attacker'],
  ])('is refused with %s, unless the attackers are named', async (_, text, cause) => {
    expect(await run(text)).toMatchObject({
      code: 2,
      err: expect.stringMatching(new RegExp(`holecheck: .*s\\.tcl:\\d+: .*${cause}.*--malicious`)),
    });
    expect([(await run(text, ' --malicious 3')).code, (await run(text, ' --attacker none')).code]).toEqual([0, 0]);
  });

  it.each([
    ['$cbr set packetSize_ 1000', 10],
    ['$cbr set packetSize_ 1001', 20],
    ['$udp set packetSize_ 400\n$cbr set packetSize_ 1001', 30],
  ])('has UDP cut its packets: %s', async (sizes, sent) => {
    expect((await run(script('', undefined, sizes), ' --attacker none --json')).json().results[0]).toMatchObject({
      sent,
      delivered: sent,
    });
  });
});
