import { defineProperty } from '../src/model/index.js';

export default defineProperty({
  id: 'no-false-accusation',
  summary: 'No honest node blacklists an honest node',
  gravity: 4,
  needs: ['blacklist'],
  eachNode: ({ self, view }, { honest }) => {
    const blacklist = view('blacklist');
    const victim = honest.find((node) => node in blacklist);
    return victim && `${self} blacklists ${victim}, which is honest.`;
  },
});
