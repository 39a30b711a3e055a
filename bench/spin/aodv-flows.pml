/* AODV against the classic black hole, with a second flow A:D and link changes, after docs/verdicts.md.
 *
 * spin -a -DN=<nodes> -DFLOWS=<1|2> -DPACKETS=<1|2> -DCHANGES=<0|1> aodv-flows.pml
 *
 * It reads topologies and prints verdicts as aodv.pml does. Unlike that model it has route errors, link failures
 * and repeated discoveries. Its one assertion guards the length of the queues.
 */

#define S 0
#define D 1
#define M 2
#define A 3
#define ALL 255
#define BIT(n) (1 << (n))

#include "batch.pml"

/* The ends of flows have routes: S, D, and with two flows A. Their places in a table are 0, 1 and 2. */
#define ENDS (1 + FLOWS)
#define IS_END(n) ((n) < M || (FLOWS == 2 && (n) == A))
#define PLACE(n) ((n) == A -> 2 : (n))
#define R(n, place) route[(n) * ENDS + (place)]
#define SOURCE(flow) ((flow) * A)
#define FLOW(n) ((n) == A)

#define REQUEST 1
#define REPLY   2
#define ERROR   3
#define DATA    4
#define QUEUE (2 + 2 * FLOWS + 2 * CHANGES)

/* hops == 0: no entry. */
typedef Route { short num; byte hops; byte next; byte valid }

/*          kind, to,  origin, hops, num,            own,             other
 * request                           D's number      origin's number
 * reply                             D's number
 * error                             D's number      S's number       A's number; 0 where one is not listed
 * data                        the nodes passed
 * A source's number is 1 more than the id of its latest request, so a request needs no id. */
chan q[N] = [QUEUE] of { byte, byte, byte, byte, short, byte, byte };

short topo;
Route route[N * ENDS];
short number[N];
byte seen[N];        /* a bit for each request */
byte busy;           /* nodes whose queue is not empty */
byte sent[FLOWS], buffered[FLOWS], delivered[FLOWS];
byte changed;        /* the two ends of the link that has changed */

hidden byte adj[N], f_kind, f_to, f_origin, f_hops, f_own, f_other, p, v, k, flow, area, before, better, in_range;
hidden short f_num, bid, listed[3], lost[3];

#define FLIP(n) ((changed & BIT(n)) -> changed & ~BIT(n) : 0)
#define NOW(n) (adj[n] ^ FLIP(n))
#define REQUEST_BIT BIT(FLOW(f_origin) * PACKETS + f_own - 2)

inline emit(n, e_kind, e_to, e_origin, e_hops, e_num, e_own, e_other) {
  assert(len(q[n]) < QUEUE);
  q[n] ! e_kind, e_to, e_origin, e_hops, e_num, e_own, e_other;
  busy = busy | BIT(n)
}

/* area := the nodes that start reaches without entering avoid, over links that have ever, or always, been up. */
inline flood(start, avoid, ever) {
  area = BIT(start);
  do
  :: before = area;
     for (k : 0 .. N - 1) {
       if
       :: area & BIT(k) -> area = area | ((ever -> adj[k] | FLIP(k) : adj[k] & ~FLIP(k)) & ~(avoid))
       :: else
       fi
     }
     if :: area == before -> break :: else fi
  od;
  skip
}

inline store(place, s_num, s_hops) {
  R(v, place).num = s_num; R(v, place).hops = s_hops; R(v, place).next = p; R(v, place).valid = 1
}

inline note_neighbour() {
  if :: IS_END(p) -> store(PLACE(p), R(v, PLACE(p)).num, 1) :: else fi
}

#define IMPROVES(place, o_num) (R(v, place).num == 0 || (o_num) > R(v, place).num || \
  ((o_num) == R(v, place).num && (!R(v, place).valid || f_hops + 1 < R(v, place).hops)))

inline release_buffered() {
  do
  :: v != D && IS_END(v) && buffered[FLOW(v)] > 0 && R(v, D).valid ->
     buffered[FLOW(v)]--;
     emit(v, DATA, R(v, D).next, v, BIT(v), 0, 0, 0)
  :: else -> break
  od;
  skip
}

inline reply_back(r_hops, r_num) {
  if
  :: R(v, PLACE(f_origin)).valid -> emit(v, REPLY, R(v, PLACE(f_origin)).next, f_origin, r_hops, r_num, 0, 0)
  :: else
  fi
}

inline on_request() {
  if :: v != M -> note_neighbour() :: else fi;
  if
  :: seen[v] & REQUEST_BIT
  :: else ->
     seen[v] = seen[v] | REQUEST_BIT;
     if
     :: v == M -> emit(v, REPLY, p, f_origin, 0, f_num + 100, 0, 0)
     :: else ->
        if :: IMPROVES(PLACE(f_origin), f_own) -> store(PLACE(f_origin), f_own, f_hops + 1) :: else fi;
        if
        :: v == D ->
           bid = (f_num > number[D] -> f_num : number[D]);
           number[D] = bid;
           reply_back(0, bid)
        :: v != D && R(v, D).valid && R(v, D).num != 0 && R(v, D).num >= f_num -> reply_back(R(v, D).hops, R(v, D).num)
        :: else ->
           bid = (R(v, D).num > f_num -> R(v, D).num : f_num);
           emit(v, REQUEST, ALL, f_origin, f_hops + 1, bid, f_own, 0)
        fi
     fi
  fi
}

inline on_reply() {
  better = v != D && IMPROVES(D, f_num);
  note_neighbour();
  if :: better -> store(D, f_num, f_hops + 1); reply_back(f_hops + 1, f_num) :: else fi;
  release_buffered()
}

/* Ends the routes of v over p: all of them after a link failure, or else those that the error lists as newer. */
inline end_routes(is_failure) {
  listed[0] = f_own; listed[1] = f_num; listed[2] = f_other;
  lost[2] = 0;
  for (k : 0 .. ENDS - 1) {
    lost[k] = 0;
    if
    :: R(v, k).valid && R(v, k).next == p && (is_failure || listed[k] > R(v, k).num) ->
       lost[k] = (is_failure -> R(v, k).num + 1 : listed[k]);
       R(v, k).num = lost[k]; R(v, k).valid = 0
    :: else
    fi
  }
  if :: lost[0] || lost[1] || lost[2] -> emit(v, ERROR, ALL, 0, 0, lost[1], lost[0], lost[2]) :: else fi
}

inline on_data() {
  if
  :: v == D -> delivered[FLOW(f_origin)]++
  :: v == M ->
     flood(f_origin, BIT(M), false);
     if :: area & BIT(D) -> violate(NO_CAPTURE) :: else fi;
     flood(M, f_hops, true);
     if :: !(area & BIT(D)) -> violate(NO_FORGED_ROUTE) :: else fi
  :: v != D && v != M && R(v, D).valid -> emit(v, DATA, R(v, D).next, f_origin, f_hops | BIT(v), 0, 0, 0)
  :: else -> emit(v, ERROR, ALL, 0, 0, R(v, D).num + 1, 0, 0)
  fi
}

inline transmit(sender) {
  p = sender;
  q[p] ? f_kind, f_to, f_origin, f_hops, f_num, f_own, f_other;
  if :: len(q[p]) == 0 -> busy = busy & ~BIT(p) :: else fi;
  in_range = NOW(p);
  if
  :: f_to == ALL ->
     for (v : 0 .. N - 1) {
       if
       :: (in_range & BIT(v)) && f_kind == REQUEST -> on_request()
       :: (in_range & BIT(v)) && f_kind == ERROR && v != M -> end_routes(false)
       :: else
       fi
     }
     skip
  :: f_to != ALL && (in_range & BIT(f_to)) ->
     v = f_to;
     if :: f_kind == DATA -> on_data() :: f_kind == REPLY && v != M -> on_reply() :: else fi
  :: else -> v = p; p = f_to; if :: v != M -> end_routes(true) :: else fi
  fi
}

/* A discovery that nobody has answered goes on for ever, so a later packet only joins the buffer. */
inline send(s_flow) {
  v = SOURCE(s_flow);
  sent[s_flow]++; buffered[s_flow]++;
  if
  :: !R(v, D).valid && buffered[s_flow] == 1 ->
     number[v]++;
     f_origin = v; f_own = number[v];
     seen[v] = seen[v] | REQUEST_BIT;
     emit(v, REQUEST, ALL, v, 0, R(v, D).num, f_own, 0)
  :: else -> release_buffered()
  fi
}

#define MAY_SEND(flow) (sent[flow] == 0 || (busy == 0 && sent[flow] < PACKETS))

active proctype network() {
  byte a, b;
  c_code { read_batch(); };
  do
  :: d_step { topo + 1 < batch -> topo++ }
  :: d_step {
       for (k : 0 .. N - 1) { adj[k] = table[topo * N + k]; number[k] = 1 }
       skip
     };
     break
  od;
  do
  :: d_step { MAY_SEND(0) -> send(0) }
#if FLOWS == 2
  :: d_step { MAY_SEND(1) -> send(1) }
#endif
  :: d_step { busy & BIT(0) -> transmit(0) }
  :: d_step { busy & BIT(1) -> transmit(1) }
  :: d_step { busy & BIT(2) -> transmit(2) }
  :: d_step { busy & BIT(3) -> transmit(3) }
  :: d_step { busy & BIT(4) -> transmit(4) }
  :: d_step { busy & BIT(5) -> transmit(5) }
  :: d_step { busy & BIT(6) -> transmit(6) }
#if CHANGES
  :: atomic {
       changed == 0 ->
       do :: a + 2 < N -> a++ :: break od;
       b = a + 1;
       do :: b + 1 < N -> b++ :: break od;
       changed = BIT(a) | BIT(b); a = 0; b = 0
     }
#endif
  :: d_step {  /* a final state: judge it and stay in it */
       busy == 0 && sent[0] == PACKETS && sent[FLOWS - 1] == PACKETS ->
       for (flow : 0 .. FLOWS - 1) {
         flood(SOURCE(flow), BIT(M), false);
         if :: (area & BIT(D)) && delivered[flow] < PACKETS -> violate(DELIVERY) :: else fi
       }
       skip
     }
  od
}
