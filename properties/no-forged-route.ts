import { defineProperty } from '../src/model/index.js';

export default defineProperty({
  id: 'no-forged-route',
  summary: 'No honest node hands data to an attacker that has no real way on to the destination',
  gravity: 7,
  harm: 'data',
  needs: ['attacker'],
  onHandOver: ({ from, to, flow, passed, isPutBack }, { reaches }) =>
    !isPutBack &&
    !reaches(to, flow.dest, { avoiding: passed, links: 'ever' }) &&
    `${from} hands data to the attacker ${to}, which cannot reach ${flow.dest} except through a node that the packet has passed.`,
});
