import { defineProperty } from '../src/model/index.js';

export default defineProperty({
  id: 'no-false-accusation',
  summary: 'No honest node blacklists an honest node',
  gravity: 4,
  needs: ['blacklist'],
  eachNode: ({ self, accused }, { honest, reaches }) => {
    const { nodes, links } = accused();
    const victim = honest.find((node) => nodes.includes(node));
    if (victim) return `${self} blacklists ${victim}, which is honest.`;
    // To give up a link that is not there, or has broken, accuses nobody.
    const sound = links.find(
      ([one, other]) =>
        honest.includes(one) && honest.includes(other) && reaches(one, other, { within: 1, links: 'always' }),
    );
    return sound && `${self} blacklists the link ${sound.join('-')}, which works and joins honest nodes.`;
  },
});
