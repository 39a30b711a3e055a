import { defineProperty } from '../src/model/index.js';

export default defineProperty({
  id: 'delivery',
  summary: 'Where an honest path exists, every packet reaches its destination',
  gravity: 5,
  harm: 'data',
  premise: ({ flows, hasHonestPath }) => flows.some(hasHonestPath),
  atEnd: ({ flows, undelivered, hasHonestPath }) => {
    const flow = flows.find((flow) => undelivered(flow) > 0 && hasHonestPath(flow));
    if (!flow) return undefined;
    const lost = undelivered(flow) === 1 ? 'one packet never reaches' : `${undelivered(flow)} packets never reach`;
    return `Although an honest path leads there from ${flow.source}, ${lost} ${flow.dest}.`;
  },
});
