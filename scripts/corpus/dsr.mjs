export default [
  {
    name: 'black-hole',
    options: { attacker: 'classic', property: 'route-validity' },
    cause: 'Nothing checks a reply. M claims a link to D, and S accepts the path.',
  },
];
