import { defineProperty } from '../src/model/index.js';

export default defineProperty({
  id: 'recovery',
  summary: "Where an honest path exists, each flow's last packet arrives",
  gravity: 5,
  harm: 'data',
  tolerates: true,
  premise: ({ flows, hasHonestPath }) => flows.some(hasHonestPath),
  atEnd: ({ flows, hasHonestPath, isDelivered, packets }) => {
    const flow = flows.find((flow) => !isDelivered(flow, packets) && hasHonestPath(flow));
    return (
      flow &&
      `Although an honest path leads there from ${flow.source}, the last of ${packets} packets never reaches ${flow.dest}.`
    );
  },
});
