import fc from 'fast-check';
import { expect, it } from 'vitest';
import { read, sketch } from './support.js';

it.each([
  ['degrees named by their unit', 'name,x [deg],y [deg]\na,8.000,47\nb,8.003,47\nc,8.020,47\n', 'a-b c'],
  ['a far node on top', 'id,lat,lon\nhq,10,100\na,60,5\nb,60,5.004\nc,60,5.009\n', 'a-b c hq'],
  ['decimal commas that leave no doubt', 'node;x;y\na;0;0\nb;1,250;0,5\nc;300;0\n', 'a-b c'],
  ['BonnMotion with nodes that stand still', '0.0 50.0 20.0\n0.0 250.0 20.0\n0.0 900.0 20.0\n', '0-1 2'],
  [
    "SUMO's table",
    'timestep_time;vehicle_id;vehicle_speed;vehicle_x;vehicle_y\n0.00;a;3;0;0\n0.00;b;3;90;0\n1.00;c;3;95;0\n2.00;;;;\n',
    'a-b c',
  ],
  ['a matrix with ticks', ',a,b,c\na,,X,\nb,X,,✓\nc,,✓,\n', 'a-b b-c'],
  [
    'a person and a vehicle with one id',
    '<fcd-export><timestep time="0"><person id="7" x="0" y="0"/><vehicle id="7" x="90" y="0"/></timestep></fcd-export>',
    '7-vehicle/7',
  ],
])('reads %s', async (_, text, links) => {
  expect(sketch(await read(text))).toBe(links);
});

it.each([
  ['node,x,y\na,0,0\nb,"2,500",0\n', ':3: "2,500" may be 2500 or 2.5'],
  ['node;x;y\na;0,5;0\nb;2.500;0\n', ':3: "2.500" may be 2500 or 2.5'],
  ['node,x (deg),y (m)\na,0,0\nb,1,0\n', ':1: the unit "deg" is not known for x'],
  ['id,lat,lon\na,0,0\nb,0,0.001\nc,0,0.002\nd,50,90\ne,50,90.001\n', 'over 1270 km from the middle'],
])('refuses %j', (text, message) => expect(read(text)).rejects.toThrow(message));

it('warns of names that differ only in case', async () => {
  expect((await read('t,node,x,y\n0,Car,0,0\n0,bus,9,0\n5,car,1,0\n')).warnings).toContainEqual(
    expect.stringContaining('differ only in letter case'),
  );
});

it('gives two neighbours their distance on the globe, wherever they are and whatever comes first', () =>
  fc.assert(
    fc.asyncProperty(
      fc.integer({ min: -80, max: 80 }),
      fc.integer({ min: -180, max: 179 }),
      fc.integer({ min: -80, max: 80 }),
      async (lat, lon, far) => {
        const { positions } = await read(`id,lat,lon\nfar,${far},17\na,${lat},${lon}\nb,${lat},${lon + 0.001}\n`);
        const metres = Math.hypot(positions[1].x - positions[2].x, positions[1].y - positions[2].y);
        expect(metres).toBeCloseTo(111.195 * Math.cos((lat * Math.PI) / 180), 1);
      },
    ),
    { seed: 1, numRuns: 50 },
  ));
