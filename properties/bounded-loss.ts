import { defineProperty } from '../src/model/index.js';

export default defineProperty({
  id: 'bounded-loss',
  summary: 'Where an honest path exists, a flow with more packets than --tolerate loses no more than that',
  gravity: 5,
  harm: 'data',
  tolerates: true,
  premise: ({ flows, hasHonestPath, packets, tolerated }) => packets > tolerated && flows.some(hasHonestPath),
  atEnd: ({ flows, hasHonestPath, undelivered, packets, tolerated }) => {
    const flow = flows.find((flow) => undelivered(flow) > tolerated && hasHonestPath(flow));
    if (!flow) return undefined;
    const lost = `${undelivered(flow)} of ${packets} packets`;
    return `Although an honest path leads there from ${flow.source}, ${flow.dest} misses ${lost}, which is more than ${tolerated}.`;
  },
});
