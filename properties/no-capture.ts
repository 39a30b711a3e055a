import { defineProperty } from '../src/model/index.js';

export default defineProperty({
  id: 'no-capture',
  summary: 'Where an honest path exists, no honest node hands data to an attacker',
  gravity: 6,
  harm: 'data',
  needs: ['attacker'],
  premise: ({ flows, hasHonestPath }) => flows.some(hasHonestPath),
  onHandOver: ({ from, to, flow, isPutBack }, { hasHonestPath }) =>
    !isPutBack &&
    hasHonestPath(flow) &&
    `${from} hands data to the attacker ${to}, although an honest path leads from ${flow.source} to ${flow.dest}.`,
});
