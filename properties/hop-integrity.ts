import { defineProperty } from '../src/model/index.js';

export default defineProperty({
  id: 'hop-integrity',
  summary: 'No honest node holds a valid route with fewer hops than the real distance',
  gravity: 2,
  harm: 'data',
  needs: ['routes'],
  eachNode: ({ self, view }, { exists, reaches }) => {
    const short = view('routes').find(
      ({ dest, hops, valid }) => valid && exists(dest) && !reaches(self, dest, { within: hops, links: 'ever' }),
    );
    return short && `${self} holds a ${short.hops}-hop route to ${short.dest}, and no real path is that short.`;
  },
});
