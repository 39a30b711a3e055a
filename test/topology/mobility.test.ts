// One network in every format that has positions: 0-1, 1-2 and 1-3, until node 3 has walked 200 m north after 20 s.
import { describe, expect, it } from 'vitest';
import { check, readTopology, simulate } from '../../src/index.js';
import { read, saved, sketch } from './support.js';

const START = [
  [0, 0],
  [180, 0],
  [360, 0],
  [180, 190],
];
const each = (line) => START.map(([x, y], id) => line(id, x, y)).join('\n');
const step = (time, north) =>
  `<timestep time="${time}">\n${each((id, x, y) => `<vehicle id="${id}" x="${x}.00" y="${id === 3 ? y + north : y}.00"/>`)}\n</timestep>`;

const FILES = {
  'ns3-mobility': `${each((id, x, y) => `now=+0ns node=${id} pos=${x}:${y}:0 vel=0:${id === 3 ? 10 : 0}:0`)}
now=+2e+10ns node=3 pos=180:390:0 vel=0:0:0\n`,
  bonnmotion: `${each((id, x, y) => `0.0 ${x} ${y} 20.0 ${x} ${id === 3 ? 390 : y}`)}\n`,
  netanim: `<anim ver="netanim-3.108">\n${each((id, x, y) => `<node id="${id}" locX="${x}" locY="${y}"/>`)}
<nu p="p" t="2" id="3" x="180" y="210"/><nu p="p" t="20" id="3" x="180" y="390"/>\n</anim>\n`,
  nam: `${each((id, x, y) => `n -t * -s ${id} -x ${x} -y ${y} -Z 0 -z 20 -v circle`)}
W -t * -x 500 -y 500\nn -t 0.0 -s 3 -x 180 -y 190 -U 0.0 -V 10.0 -T 20.0\n`,
  'sumo-fcd': `<fcd-export>\n${step(0, 0)}\n${step(20, 200)}\n</fcd-export>\n`,
  positions: `time (s),Node ID,X (m),Y (m)\n${each((id, x, y) => `0,${id},${x},${y}`)}\n20,3,180,390\n`,
};

const SAVED_AS = {
  'as it is': (text) => text,
  'UTF-16 with CRLF': (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le'),
  'with a title and a footer': (text) => `Campus walk, second try\n\n${text}\nExported by our lab\n`,
  'in capitals': (text) => text.toUpperCase(),
  'with tabs': (text) => text.replace(/(?<=[\d*]) /g, '\t'),
};

describe.each(Object.entries(FILES))('%s', (format, text) => {
  it.each(Object.entries(SAVED_AS))('is read %s', async (_, save) => {
    expect(await read(save(text))).toMatchObject({ format });
    expect(sketch(await read(save(text), { at: 2 }))).toBe('0-1 1-2 1-3');
    expect(sketch(await read(save(text), { at: 30 }))).toBe('0-1 1-2 3');
  });

  it('moves the nodes of a simulation', async () => {
    const options = { attacker: 'none', flows: [['0', '3']], duration: 60, workers: 1 };
    const [{ deliveryRatio }] = (await simulate('aodv', { movement: saved(text), ...options })).results;
    expect(deliveryRatio).toBeLessThan(0.4);
  });

  it('is refused when cut inside a record', () => expect(read(text.slice(0, -9))).rejects.toThrow(/input:\d+: /));
});

it('keeps a vehicle out of the network before it comes and after it has gone', async () => {
  const at = (time, ids) =>
    `<timestep time="${time}">${ids.map((id) => `<vehicle id="${id}" x="1" y="1"/>`).join('')}</timestep>`;
  const text = `<fcd-export>${at(0, ['a', 'b'])}${at(1, ['a', 'b', 'c'])}${at(2, ['b', 'c'])}</fcd-export>`;
  const sketches = [];
  for (const time of [0, 1, 2]) sketches.push(sketch(await read(text, { at: time })));
  expect(sketches).toEqual(['a-b c', 'a-b a-c b-c', 'b-c a']);
});

it.each([
  ['name;lat;lon\na;52,5200;13,4050\nb;52,5215;13,4050\nc;52,5245;13,4050\n', 'a-b c'],
  ['id x_km y_km\n1 0 0\n2 0.2 0\n3 0.5 0\n', '1-2 3'],
  ['Node ID X (m) Y (m)\n1 0 0\n2 200 0\n3 500 0\n', '1-2 3'],
  ['[{"id":"a","x":0,"y":0},{"id":"b","x":90,"y":0}]', 'a-b'],
  ['x,y\n0,0\n200,0\n500,0\n', '0-1 2'],
])('reads the positions %j', async (text, links) => expect(sketch(await read(text))).toBe(links));

it('takes the links of a wired animation, and not its drawing', async () => {
  const nam = 'n -t * -s 0 -v circle\nn -t * -s 1 -v circle\nn -t * -s 2 -v circle\nl -t * -s 0 -d 2 -S UP\n';
  const anim = `<anim>${each((id) => `<node id="${id}" locX="1" locY="1"/>`)}<link fromId="0" toId="2"/></anim>`;
  expect([sketch(await read(nam)), sketch(await read(anim))]).toEqual(['0-2 1', '0-2 1 3']);
});

describe('an ns-2 scenario', () => {
  const nodes = each((id, x, y) => `set n${id} [$ns node]\n$n${id} set X_ ${x}\n$n${id} set Y_ ${y}`);
  const tcp = 'set t [$ns create-connection TCP $n0 TCPSink $n2 0]\nset f [$t attach-source FTP]\n$ns at 1 "$f start"';
  const scenario = (mark) => `set ns [new Simulator]\n${nodes}\n${tcp}\n${mark}\n`;

  it('carries on with a move after a timed position', async () => {
    const text = scenario('$ns at 0 "$n0 setdest 0 900 10"\n$ns at 5 "$n0 set Y_ 100"');
    expect((await read(text, { at: 15 })).positions[0]).toEqual({ x: 0, y: 200 });
    expect((await read(text, { at: 500 })).positions[0]).toEqual({ x: 0, y: 900 });
  });

  it.each([
    '$ns at 0.0 "[$n3 set ragent_] blackhole"',
    '[$n3 agent 255] set malicious_ 1\n[$n1 agent 255] set malicious_ 0',
    'set agent [$n3 set ragent_]\n$ns at 0 "$agent hacker"',
  ])('has the attacker that %j marks', async (mark) => {
    const file = saved(scenario(mark));
    expect(await readTopology(file)).toMatchObject({
      malicious: ['3'],
      otherFlows: [{ source: '0', destination: '2' }],
    });
    const { notes } = await check('aodv', { topology: file, source: '0', destination: '2', property: 'no-capture' });
    expect(notes.join()).toContain('attacker: 3');
  });

  it('has as attackers the nodes that it makes with a black hole protocol', async () => {
    const text = scenario('').replace('set n3 [', '$ns node-config -adhocRouting blackholeAODV\nset n3 [');
    expect((await read(text)).malicious).toEqual(['3']);
  });

  it('is simulated with its TCP flow and its attacker', async () => {
    const ratio = async (mark) =>
      (await simulate('aodv', { movement: saved(scenario(mark)), attacker: 'dropper', duration: 9, workers: 1 }))
        .results[0].deliveryRatio;
    expect([await ratio('[$n1 set ragent_] malicious'), await ratio('[$n3 set ragent_] malicious')]).toEqual([0, 1]);
  });
});
