import { defineProperty, type NodeId } from '../src/model/index.js';

export default defineProperty({
  id: 'detection',
  summary: "An attacker that forged a reply or dropped data ends up on some honest node's blacklist",
  gravity: 1,
  harm: 'data',
  needs: ['attacker', 'blacklist'],
  premise: ({ attackers, isGuilty }) => attackers.some(isGuilty),
  atEnd: ({ attackers, honest, isGuilty, accusedBy }) => {
    const isListed = (attacker: NodeId): boolean =>
      honest.some((node) => {
        const { nodes, links } = accusedBy(node);
        return [...nodes, ...links.flat()].includes(attacker);
      });
    const free = attackers.find((attacker) => isGuilty(attacker) && !isListed(attacker));
    return free && `The attacker ${free} forged a reply or dropped data, and no honest node blacklists it.`;
  },
});
