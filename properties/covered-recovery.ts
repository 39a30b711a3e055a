import { defineProperty, type Layout } from '../src/model/index.js';
import recovery from './recovery.js';

const isAllCovered = ({ honest, attackers, isCovered }: Layout): boolean =>
  [...honest, ...attackers].every((node) => isCovered(node));

export default defineProperty({
  id: 'covered-recovery',
  summary: "Where an honest path exists and each node is in range of one with a role, each flow's last packet arrives",
  gravity: 5,
  harm: 'data',
  needs: ['honest-role'],
  tolerates: true,
  premise: (world) => recovery.premise!(world) && isAllCovered(world),
  atEnd: (world) => {
    const finding = recovery.atEnd!(world);
    return finding && isAllCovered(world) && finding;
  },
});
