// One node with ns-3's whole IP stack, whose frames are held back. It uses private members of AODV, and so needs
// -fno-access-control: nothing public gives a route's number, fires a timer or reports a broken link.
#pragma once
#include "frames.h"
#include "ns3/aodv-routing-protocol.h"
#include "ns3/boolean.h"
#include "ns3/inet-socket-address.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-routing-helper.h"
#include "ns3/error-model.h"
#include "ns3/queue.h"
#include "ns3/simple-channel.h"
#include "ns3/simple-net-device.h"
#include "ns3/udp-socket-factory.h"
#include "ns3/uinteger.h"
#include <algorithm>
#include <functional>

namespace holecheck {
using MakeProtocol = std::function<Ptr<aodv::RoutingProtocol>()>;

struct HoldingDevice : SimpleNetDevice {
  std::vector<std::pair<int, Ptr<Packet>>> held;

  bool IsLinkUp() const override { return true; }
  bool Send(Ptr<Packet> packet, const Address& to, uint16_t) override {
    held.push_back({nodeAt(Mac48Address::ConvertFrom(to)), packet->Copy()});
    return true;
  }
};

struct GivenRouting : Ipv4RoutingHelper {
  Ptr<aodv::RoutingProtocol> protocol;

  explicit GivenRouting(Ptr<aodv::RoutingProtocol> protocol) : protocol(protocol) {}
  GivenRouting* Copy() const override { return new GivenRouting(protocol); }
  Ptr<Ipv4RoutingProtocol> Create(Ptr<Node> node) const override {
    node->AggregateObject(protocol);
    return protocol;
  }
};

class Station {
 public:
  Station(int self, int nodes, const Fields& params, const MakeProtocol& make) : self(self), params(params), aodv(make()) {
    configure();
    auto node = CreateObject<Node>();
    device->SetAddress(macOf(self));
    node->AddDevice(device);
    InternetStackHelper stack;
    stack.SetIpv6StackInstall(false);
    stack.SetRoutingHelper(GivenRouting(aodv));
    stack.Install(node);
    auto ip = node->GetObject<Ipv4L3Protocol>();
    uint32_t interface = ip->AddInterface(device);
    ip->AddAddress(interface, Ipv4InterfaceAddress(ipOf(self), Ipv4Mask("255.255.255.0")));
    ip->SetUp(interface);
    for (int other = NOBODY; other < nodes; other++) {
      auto entry = ip->GetInterface(interface)->GetArpCache()->Add(ipOf(other));
      entry->SetMacAddress(macOf(other));
      entry->MarkPermanent();
    }
    socket = Socket::CreateSocket(node, UdpSocketFactory::GetTypeId());
    socket->Bind(InetSocketAddress(Ipv4Address::GetAny(), DATA_PORT));
  }

  /** `routes` are words of the form DEST:NEXT:HOPS:SEQ. */
  void start(uint32_t seq, const Words& routes) {
    // The model's usual first number is 1, and that of ns-3 is 0.
    aodv->m_seqNo = seq == 1 && param("implementation") == "ns-3" ? 0 : seq;
    for (auto& word : routes) {
      Words route = split(word, ':');
      aodv::RoutingTableEntry entry(device, ipOf(nodeOf(route.at(0))), true, numberOf(route.at(3)), aodv->m_ipv4->GetAddress(1, 0),
                                    numberOf(route.at(2)), ipOf(nodeOf(route.at(1))), forEver());
      aodv->m_routingTable.AddRoute(entry);
    }
  }

  void send(const string& packet) {
    socket->SendTo(dataNamed(packet), 0, InetSocketAddress(ipOf(nodeOf(split(packet, ':').at(1))), DATA_PORT));
  }

  void receive(int from, int to, Ptr<Packet> packet) {
    Ipv4Header ip;
    UdpHeader udp;
    packet->RemoveHeader(ip);
    // In the model, data on a loop goes round for ever.
    if (ip.GetProtocol() == UDP && packet->PeekHeader(udp) && udp.GetDestinationPort() == DATA_PORT) ip.SetTtl(DATA_TTL);
    packet->AddHeader(ip);
    // A build with assertions wants each frame to arrive in its node's context.
    Simulator::ScheduleWithContext(device->GetNode()->GetId(), Time(0), &SimpleNetDevice::Receive, device, packet,
                                   Ipv4L3Protocol::PROT_NUMBER, macOf(to), macOf(from));
  }

  void loseLink(int neighbour) { aodv->SendRerrWhenBreaksLinkToNextHop(ipOf(neighbour)); }

  void fire(const string& timer) {
    if (timer == "every_helloDue") return aodv->SendHello();
    for (auto& [dest, request] : aodv->m_addressReqTimer) {
      if (timer != requestTimer(dest) || !request.IsRunning()) continue;
      request.Cancel();
      return aodv->RouteRequestTimerExpire(Ipv4Address(dest));
    }
  }

  /** Each valid route reaches the end of its lifetime, and so does each invalid one if old routes are deleted. */
  void newRound() {
    for (auto& [dest, entry] : aodv->m_routingTable.m_ipv4AddressEntry)
      if (isNode(dest) && (entry.GetFlag() == aodv::VALID || param("oldRoutes") == "delete")) entry.SetLifeTime(Seconds(-1));
    aodv->m_routingTable.Purge();
  }

  aodv::RoutingProtocol& protocol() const { return *aodv; }

  /** What it has sent and delivered since the last call, and then its routes and timers. */
  Words report() {
    Words lines;
    // ns-3 delays each request by a random 0 to 10 ms. The model sends them last, in the order in which they were made.
    auto rankOf = [](Ptr<Packet> packet) {
      Ipv4Header ip;
      packet = packet->Copy();
      packet->RemoveHeader(ip);
      Described frame = describePayload(packet, ip);
      return frame.type == "rreq" ? 1 + uint64_t(numberOf(frame.fields["id"])) : 0;
    };
    auto& held = device->held;
    std::stable_sort(held.begin(), held.end(), [&](auto& a, auto& b) { return rankOf(a.second) < rankOf(b.second); });
    for (auto& [to, packet] : held) lines.push_back(frameLine(self, to, packet));
    held.clear();
    while (Ptr<Packet> data = socket->Recv()) lines.push_back("deliver " + nameOfData(data));
    for (auto& [dest, entry] : aodv->m_routingTable.m_ipv4AddressEntry) {
      if (!isNode(dest)) continue;
      lines.push_back("route " + wordOf(dest) + " " + wordOf(entry.GetNextHop()) + " " + std::to_string(entry.GetHop()) + " " +
                      std::to_string(entry.GetSeqNo()) + (entry.GetFlag() == aodv::VALID ? " valid" : " invalid"));
    }
    for (auto& [dest, request] : aodv->m_addressReqTimer)
      if (request.IsRunning()) lines.push_back("timer " + requestTimer(dest));
    return lines;
  }

 private:
  const int self;
  const Fields params;
  const Ptr<aodv::RoutingProtocol> aodv;
  const Ptr<HoldingDevice> device = CreateObject<HoldingDevice>();
  Ptr<Socket> socket;

  static string requestTimer(Ipv4Address dest) { return "request(" + wordOf(dest) + ")"; }
  static bool isNode(Ipv4Address address) { return nodeAt(address) != ALL && !address.IsLocalhost(); }
  string param(const string& name) const { return params.count(name) ? params.at(name) : ""; }

  void configure() {
    for (auto name : {"ActiveRouteTimeout", "MyRouteTimeout", "NetTraversalTime", "PathDiscoveryTime", "MaxQueueTime", "HelloInterval"})
      aodv->SetAttribute(name, TimeValue(forEver()));
    aodv->SetAttribute("NodeTraversalTime", TimeValue(forEver() / 1000));
    // The attributes DeletePeriod and PathDiscoveryTime never reach these two.
    aodv->m_routingTable.SetBadLinkLifetime(forEver());
    aodv->m_rreqIdCache.SetLifetime(forEver());
    for (auto name : {"RreqRateLimit", "RerrRateLimit"}) aodv->SetAttribute(name, UintegerValue(60000));
    aodv->SetAttribute("EnableHello", BooleanValue(false));
    aodv->SetAttribute("GratuitousReply", BooleanValue(param("gratuitousFlag") == "set"));
    aodv->SetAttribute("DestinationOnly", BooleanValue(param("destinationOnlyFlag") == "set"));
    if (param("expandingRing") != "true")
      for (auto name : {"TtlStart", "TtlIncrement"}) aodv->SetAttribute(name, UintegerValue(35));
    if (string retries = param("requestRetries"); retries != "none" && retries != "")
      aodv->SetAttribute("RreqRetries", UintegerValue(numberOf(retries) + 1));
  }
};
}  // namespace holecheck
