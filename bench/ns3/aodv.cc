// Stock ns-3's AODV on the radio of a simulation. It reads the lines of air.h, then flows, and prints the delivery ratio.
#include "air.h"
#include "ns3/aodv-helper.h"
#include "ns3/arp-cache.h"
#include "ns3/ipv4-interface.h"
#include "ns3/inet-socket-address.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/udp-socket-factory.h"
#include <iostream>
#include <set>
using namespace ns3;

static holecheck::Air air;
static Ipv4InterfaceContainer addresses;
static std::vector<Ptr<Socket>> sockets;
static std::set<uint32_t> delivered;

static void receive(Ptr<Socket> socket) {
  uint32_t id;
  socket->Recv()->CopyData(reinterpret_cast<uint8_t*>(&id), 4);
  delivered.insert(id);
}

static void send(uint32_t from, uint32_t to, uint32_t size, uint32_t id) {
  auto packet = Create<Packet>(reinterpret_cast<uint8_t*>(&id), 4);
  packet->AddPaddingAtEnd(size - 4);
  sockets[from]->SendTo(packet, 0, InetSocketAddress(addresses.GetAddress(to), 9));
}

static void installStack() {
  InternetStackHelper stack;
  stack.SetIpv6StackInstall(false);
  stack.SetRoutingHelper(AodvHelper());
  stack.Install(air.nodes);
  addresses = Ipv4AddressHelper("10.0.0.0", "255.255.0.0").Assign(air.devices);
  for (uint32_t node = 0; node < air.nodes.GetN(); node++) {
    sockets.push_back(Socket::CreateSocket(air.nodes.Get(node), UdpSocketFactory::GetTypeId()));
    sockets[node]->Bind(InetSocketAddress(Ipv4Address::GetAny(), 9));
    sockets[node]->SetRecvCallback(MakeCallback(&receive));
  }
}

/** Every node knows every address from the start, as ours do. */
static void fillArpCaches() {
  for (uint32_t node = 0; node < air.nodes.GetN(); node++) {
    auto cache = air.nodes.Get(node)->GetObject<Ipv4L3Protocol>()->GetInterface(1)->GetArpCache();
    for (uint32_t other = 0; other < air.nodes.GetN(); other++) {
      auto entry = cache->Add(addresses.GetAddress(other));
      entry->SetMacAddress(air.devices.Get(other)->GetAddress());
      entry->MarkPermanent();
    }
  }
}

int main() {
  bool needsArp = true;
  uint32_t sent = 0, from, to, size;
  double seconds;
  for (std::string word, name, value; std::cin >> word;) {
    if (word == "default" && std::cin >> name >> value) Config::SetDefault(name, StringValue(value));
    else if (word == "packet" && std::cin >> seconds >> from >> to >> size)
      Simulator::ScheduleWithContext(from, Seconds(seconds), &send, from, to, size, sent++);
    else if (word == "arp") std::cin >> needsArp;
    else if (word == "stop" && std::cin >> seconds) Simulator::Stop(Seconds(seconds));
    else if (!air.read(word, std::cin)) return 2;
  }
  installStack();
  if (!needsArp) fillArpCaches();
  Simulator::Run();
  std::cout << double(delivered.size()) / sent << std::endl;
  Simulator::Destroy();
}
