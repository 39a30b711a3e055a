// Speaks version 1 of the line protocol in docs/drivers.md for ns-3's AODV, or for a class that is derived from it.
#pragma once
#include "ns3/simulator.h"
#include "station.h"
#include <iostream>
#include <memory>
#include <type_traits>

namespace holecheck {
/** The model's parameters that would need ns-3's own clock, or a reboot, each with the value that does not. */
inline const Fields UNSUPPORTED = {
    {"routeLifetimeMs", "none"}, {"requestMemoryMs", "none"}, {"helloLoss", "none"}, {"wipeTables", "false"}};

template <class Class, class Packet, class Header, class Device, class Forward, class... Rest>
std::is_reference<Forward> takesReferences(bool (Class::*)(Packet, Header, Device, Forward, Rest...));

/** A callback as `RouteInput` takes it: by value up to ns-3.38, and then by reference. */
template <class Callback>
using Passed = std::conditional_t<decltype(takesReferences(&Ipv4RoutingProtocol::RouteInput))::value, const Callback&, Callback>;

/** The addresses that a node has barred. It is empty for a class that does not tell. */
using BlacklistOf = std::function<std::vector<Ipv4Address>(aodv::RoutingProtocol&)>;

template <class Protocol, class = void>
constexpr bool HAS_BLACKLIST = false;
template <class Protocol>
constexpr bool HAS_BLACKLIST<Protocol, std::void_t<decltype(&Protocol::GetBlacklist)>> = true;

class Driver {
 public:
  Driver(const string& protocol, const MakeProtocol& make, const BlacklistOf& blacklistOf = {})
      : protocol(protocol), make(make), blacklistOf(blacklistOf) {}
  ~Driver() { clear(); }

  Words answer(const Words& words) {
    const string& command = words.at(0);
    if (command == "reset") return reset(words);
    const int node = nodeOf(words.at(1));
    if (command == "encode") {
      const int to = nodeOf(words.at(2));
      return {frameLine(node, to, Encoder(node, to, words.at(3), fieldsIn(words)).packet()), "ok"};
    }
    if (command == "start") stations[node] = std::make_unique<Station>(node, nodes, params, make);
    Station& station = *stations.at(node);
    if (command == "start") station.start(numberOf(words.at(2)), Words(words.begin() + 3, words.end()));
    else if (command == "send") station.send(words.at(2));
    else if (command == "receive") station.receive(nodeOf(words.at(2)), nodeOf(words.at(3)), packetOf(words.at(4)));
    else if (command == "fail") station.loseLink(nodeOf(words.at(2)));
    else if (command == "timer") station.fire(words.at(2));
    else if (command == "round") station.newRound();
    else if (command != "overhear") throw std::runtime_error("unknown command " + command);
    // Long enough for an error and then a request, each of which waits up to 10 ms.
    Simulator::Stop(MilliSeconds(25));
    Simulator::Run();
    Words lines = station.report();
    if (blacklistOf)
      for (Ipv4Address barred : blacklistOf(station.protocol())) lines.push_back("blacklist " + wordOf(barred));
    lines.push_back("ok");
    return lines;
  }

 private:
  const string protocol;
  const MakeProtocol make;
  const BlacklistOf blacklistOf;
  std::map<int, std::unique_ptr<Station>> stations;
  Fields params;
  int nodes = 0;

  void clear() {
    Simulator::Destroy();
    stations.clear();
  }

  Words reset(const Words& words) {
    clear();
    nodes = nodeOf(words.at(2));
    params = fieldsIn(words);
    if (words.at(1) != protocol) return {"unsupported it runs " + protocol + ", not " + words.at(1)};
    if (nodes > MAX_NODES) return {"unsupported it runs at most " + std::to_string(MAX_NODES) + " nodes"};
    for (auto& [name, value] : UNSUPPORTED)
      if (params.count(name) && params.at(name) != value) return {"unsupported it needs " + name + "=" + value};
    return {blacklistOf ? "shows routes deliveries blacklist" : "shows routes deliveries", "ok"};
  }
};

/** `protocol` is the id of the model that `Protocol` implements. Its `GetBlacklist()`, if any, gives a container of addresses. */
template <class Protocol>
int serve(const string& protocol) {
  BlacklistOf blacklistOf;
  if constexpr (HAS_BLACKLIST<Protocol>)
    blacklistOf = [](aodv::RoutingProtocol& node) {
      const auto& barred = static_cast<Protocol&>(node).GetBlacklist();
      return std::vector<Ipv4Address>(barred.begin(), barred.end());
    };
  Driver driver(protocol, [] { return CreateObject<Protocol>(); }, blacklistOf);
  std::cout << "holecheck-driver 1 ns-3" << std::endl;
  for (string line; getline(std::cin, line);) {
    try {
      for (auto& answer : driver.answer(split(line, ' '))) std::cout << answer << '\n';
    } catch (const std::exception& error) {
      std::cout << "error " << error.what() << '\n';
    }
    std::cout.flush();
  }
  return 0;
}
}  // namespace holecheck
