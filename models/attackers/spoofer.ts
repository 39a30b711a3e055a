import { param } from '../../src/model/index.js';
import classic from './classic.js';
import { fieldsOfKind, fill, highBid } from './forging.js';

export default classic
  .extend({
    id: 'spoofer',
    summary: 'A black hole that answers in the name of the destination, but sends under its own',
    rules: [
      "Answers as classic does, but writes the flow's destination wherever the reply names a node of its making.",
      "With fakeSender, it also gives that name as the frame's sender.",
      'Signs with its own key only. Forwards nothing and drops all data.',
    ],
    parameters: { fakeSender: param.flag(false, "whether it claims the destination's name as the sender too") },
    assumptions: [({ fakeSender }) => !fakeSender && 'The attacker does not fake the sender of a frame.'],
  })
  .provide({
    actions: {
      answerRequest: ({ knows, params: { boost, hops, fakeSender }, event: { from, frame }, answer, forge }) => {
        // A bait asks for an address that is no flow's, so it is put down to the flow of its origin.
        const { dest: victim } =
          knows.flows.find(({ dest }) => dest === frame.dest) ??
          knows.flows.find(({ source }) => source === frame.origin) ??
          knows.flows[0]!;
        const named = fieldsOfKind(knows, knows.frames[frame.type]!.answer!, 'node').filter(
          (name) => name !== 'origin' && name !== 'dest',
        );
        const reply = answer(frame, { ...fill(named, () => victim), seq: highBid(frame, boost), hops });
        forge(reply, { to: from, as: fakeSender ? victim : undefined });
      },
    },
  });
