// From IP packets to the model's frames, and back.
#pragma once
#include "ns3/aodv-packet.h"
#include "ns3/icmpv4.h"
#include "ns3/ipv4-header.h"
#include "ns3/udp-header.h"
#include "words.h"

namespace holecheck {
constexpr uint16_t DATA_PORT = 9, AODV_PORT = 654;
constexpr uint8_t ICMP = 1, UDP = 17, DATA_TTL = 64;

/** Longer than any run, so that no timer of ns-3 fires by itself. */
inline Time forEver() { return Seconds(1e6); }

/** A data packet holds its own name as text, such as 0:1:2. */
inline Ptr<Packet> dataNamed(const string& name) {
  return Create<Packet>(reinterpret_cast<const uint8_t*>(name.data()), name.size());
}

inline string nameOfData(Ptr<const Packet> data) {
  string name(data->GetSize(), ' ');
  data->CopyData(reinterpret_cast<uint8_t*>(name.data()), name.size());
  return name;
}

struct Described {
  string type;
  Fields fields;

  void set(const string& name, uint32_t number) { fields[name] = std::to_string(number); }
  void set(const string& name, Ipv4Address address) { fields[name] = wordOf(address); }
  void flag(const string& name, bool isSet) {
    if (isSet) fields[name] = "true";
  }
};

inline Described describeRequest(Ptr<Packet> packet) {
  aodv::RreqHeader request;
  packet->RemoveHeader(request);
  Described frame{"rreq"};
  frame.set("origin", request.GetOrigin());
  frame.set("id", request.GetId());
  frame.set("originSeq", request.GetOriginSeqno());
  frame.set("dest", request.GetDst());
  frame.set("destSeq", request.GetDstSeqno());
  frame.set("hops", request.GetHopCount());
  frame.flag("unknownSeq", request.GetUnknownSeqno());
  frame.flag("gratuitous", request.GetGratuitousRrep());
  frame.flag("destinationOnly", request.GetDestinationOnly());
  return frame;
}

inline Described describeReply(Ptr<Packet> packet, bool isBroadcast) {
  aodv::RrepHeader reply;
  packet->RemoveHeader(reply);
  Described frame{isBroadcast && reply.GetDst() == reply.GetOrigin() ? "hello" : "rrep"};
  frame.set("seq", reply.GetDstSeqno());
  if (frame.type == "hello") return frame;
  frame.set("origin", reply.GetOrigin());
  frame.set("dest", reply.GetDst());
  frame.set("hops", reply.GetHopCount());
  frame.flag("ackRequired", reply.GetAckRequired());
  return frame;
}

inline Described describeError(Ptr<Packet> packet) {
  aodv::RerrHeader error;
  packet->RemoveHeader(error);
  string list;
  for (std::pair<Ipv4Address, uint32_t> entry; error.RemoveUnDestination(entry);)
    list += (list.empty() ? "" : ",") + wordOf(entry.first) + ":" + std::to_string(entry.second);
  return {"rerr", {{"unreachable", list}}};
}

inline Described describePayload(Ptr<Packet> packet, const Ipv4Header& ip) {
  if (ip.GetProtocol() == ICMP) return {"timeExceeded"};
  UdpHeader udp;
  packet->RemoveHeader(udp);
  if (udp.GetDestinationPort() != AODV_PORT) return {"data", {{"packet", nameOfData(packet)}}};
  aodv::TypeHeader type;
  packet->RemoveHeader(type);
  if (type.Get() == aodv::AODVTYPE_RREQ) return describeRequest(packet);
  if (type.Get() == aodv::AODVTYPE_RREP) return describeReply(packet, nodeAt(ip.GetDestination()) == ALL);
  return type.Get() == aodv::AODVTYPE_RERR ? describeError(packet) : Described{"rrepAck"};
}

/** The line for an IP packet that `from` hands to `to`. */
inline string frameLine(int from, int to, Ptr<const Packet> whole) {
  Ptr<Packet> packet = whole->Copy();
  Ipv4Header ip;
  packet->RemoveHeader(ip);
  Described frame = describePayload(packet, ip);
  const bool isData = frame.type == "data";
  const Words ends = isData ? split(frame.fields["packet"], ':') : Words{wordOf(from), wordOf(to)};
  if (wordOf(ip.GetSource()) != ends.at(0)) frame.set("ipSource", ip.GetSource());
  if (wordOf(ip.GetDestination()) != ends.at(1)) frame.set("ipDest", ip.GetDestination());
  // The model gives errors, acknowledgements and HELLOs one hop to live, and data no limit.
  const bool isOneHop = frame.type == "rerr" || frame.type == "rrepAck" || frame.type == "hello";
  if (!isData && !(isOneHop && ip.GetTtl() == 1)) frame.set("ipTtl", ip.GetTtl());
  string line = "frame " + wordOf(to) + " " + hexOf(whole) + " " + frame.type;
  for (auto& [name, value] : frame.fields) line += " " + name + "=" + value;
  return line;
}

class Encoder {
 public:
  Encoder(int from, int to, const string& type, const Fields& fields) : from(from), to(to), type(type), fields(fields) {}

  Ptr<Packet> packet() const {
    const Words ends = type == "data" ? split(fields.at("packet"), ':') : Words{wordOf(from), wordOf(to)};
    const bool isOneHop = type == "rerr" || type == "rrepAck" || type == "hello";
    Ipv4Header ip;
    ip.SetSource(has("ipSource") ? address("ipSource") : ipOf(nodeOf(ends.at(0))));
    ip.SetDestination(has("ipDest") ? address("ipDest") : ipOf(nodeOf(ends.at(1))));
    ip.SetTtl(has("ipTtl") ? number("ipTtl") : isOneHop ? 1 : DATA_TTL);
    ip.SetProtocol(type == "timeExceeded" ? ICMP : UDP);
    Ptr<Packet> packet = type == "timeExceeded" ? timeExceeded(ip) : datagram();
    ip.SetPayloadSize(packet->GetSize());
    packet->AddHeader(ip);
    return packet;
  }

 private:
  const int from, to;
  const string type;
  const Fields fields;

  bool has(const string& name) const { return fields.count(name) > 0; }
  uint32_t number(const string& name) const { return numberOf(fields.at(name)); }
  Ipv4Address address(const string& name) const { return ipOf(nodeOf(fields.at(name))); }

  static Ptr<Packet> timeExceeded(Ipv4Header original) {
    original.SetProtocol(UDP);
    Icmpv4TimeExceeded body;
    body.SetHeader(original);
    body.SetData(Create<Packet>(8));
    Icmpv4Header icmp;
    icmp.SetType(Icmpv4Header::ICMPV4_TIME_EXCEEDED);
    Ptr<Packet> packet = Create<Packet>();
    packet->AddHeader(body);
    packet->AddHeader(icmp);
    return packet;
  }

  Ptr<Packet> datagram() const {
    Ptr<Packet> packet = type == "data" ? dataNamed(fields.at("packet")) : routingMessage();
    UdpHeader udp;
    udp.SetSourcePort(type == "data" ? DATA_PORT : AODV_PORT);
    udp.SetDestinationPort(type == "data" ? DATA_PORT : AODV_PORT);
    packet->AddHeader(udp);
    return packet;
  }

  Ptr<Packet> routingMessage() const {
    if (type == "rreq") {
      aodv::RreqHeader request(0, 0, number("hops"), number("id"), address("dest"), number("destSeq"), address("origin"),
                               number("originSeq"));
      request.SetUnknownSeqno(has("unknownSeq"));
      request.SetGratuitousRrep(has("gratuitous"));
      request.SetDestinationOnly(has("destinationOnly"));
      return message(aodv::AODVTYPE_RREQ, request);
    }
    if (type == "rrep") {
      aodv::RrepHeader reply(0, number("hops"), address("dest"), number("seq"), address("origin"), forEver());
      reply.SetAckRequired(has("ackRequired"));
      return message(aodv::AODVTYPE_RREP, reply);
    }
    if (type == "hello")
      return message(aodv::AODVTYPE_RREP, aodv::RrepHeader(0, 0, ipOf(from), number("seq"), ipOf(from), forEver()));
    if (type == "rrepAck") return message(aodv::AODVTYPE_RREP_ACK, aodv::RrepAckHeader());
    if (type != "rerr") throw std::runtime_error("ns-3 has no frame " + type);
    aodv::RerrHeader error;
    for (auto& entry : split(fields.at("unreachable"), ','))
      error.AddUnDestination(ipOf(nodeOf(split(entry, ':').at(0))), numberOf(split(entry, ':').at(1)));
    return message(aodv::AODVTYPE_RERR, error);
  }

  static Ptr<Packet> message(aodv::MessageType type, const Header& body) {
    Ptr<Packet> packet = Create<Packet>();
    packet->AddHeader(body);
    packet->AddHeader(aodv::TypeHeader(type));
    return packet;
  }
};
}  // namespace holecheck
