// The driver for ns-3's AODV as it is shipped.
#include "serve.h"

int main() { return holecheck::serve<ns3::aodv::RoutingProtocol>("aodv"); }
