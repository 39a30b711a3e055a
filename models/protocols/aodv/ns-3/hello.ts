// ns-3 believes the number in a HELLO, even an older one.
import type { Core } from '../core.js';
import type { withHello as generalHello } from '../features/hello.js';
import { NEW, renewRoute } from '../lifetime.js';
import { withHello, withSender } from './table.js';

export const withNs3Hello = (aodv: Core) =>
  (aodv as unknown as ReturnType<typeof generalHello>).provide({
    actions: {
      learnFromHello: (scope) => {
        const { context, params, event, set } = scope;
        set({ routes: withHello(withSender(context.routes, event.from, params), event.from, event.frame.seq) });
        renewRoute(scope, event.from, NEW);
      },
    },
  });
