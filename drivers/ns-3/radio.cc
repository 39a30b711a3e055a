// ns-3's 802.11b as the radio of a simulation. src/simulate/radios/ns3.ts is the other end of the pipe.
#include "air.h"
#include "ns3/pointer.h"
#include "ns3/trace-helper.h"
#include "ns3/txop.h"
#include "ns3/wifi-mac-queue.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"
#if __has_include("ns3/wifi-mac-queue-item.h")
#include "ns3/wifi-mac-queue-item.h"
using Mpdu = ns3::WifiMacQueueItem;
#else
#include "ns3/wifi-mpdu.h"
using Mpdu = ns3::WifiMpdu;
#endif
#include <cstring>
#include <iostream>
using namespace ns3;

/** IEEE 802's protocol number for local experiments. Such frames need no ARP. */
constexpr uint16_t ETHER_TYPE = 0x88b5;
constexpr uint32_t LLC_BYTES = 8;
/** The receivers of one frame get it a few nanoseconds apart. One answer tells of them all, and is still sooner than an ACK. */
constexpr int64_t GATHER_NS = 5000;

static holecheck::Air air;
static std::map<uint32_t, Ptr<WifiMacQueue>> queues;
static EventId halt;
static bool isIdle;

static void stop() {
  isIdle = Simulator::IsFinished();
  Simulator::Stop();
}

static void tell(const char* what, uint32_t node, Ptr<const Packet> packet, uint32_t offset = 0) {
  uint8_t bytes[LLC_BYTES + 4];
  uint32_t id;
  packet->CopyData(bytes, offset + 4);
  memcpy(&id, bytes + offset, 4);
  std::cout << what << ' ' << node << ' ' << id << '\n';
  if (Simulator::GetDelayLeft(halt) <= NanoSeconds(GATHER_NS)) return;
  Simulator::Remove(halt);
  halt = Simulator::Schedule(NanoSeconds(GATHER_NS), &stop);
}

static bool heard(Ptr<NetDevice> device, Ptr<const Packet> packet, uint16_t, const Address&) {
  tell("heard", device->GetNode()->GetId(), packet);
  return true;
}

static bool overheard(Ptr<NetDevice> device, Ptr<const Packet> packet, uint16_t, const Address&, const Address&,
                      NetDevice::PacketType type) {
  if (type == NetDevice::PACKET_OTHERHOST) tell("heard", device->GetNode()->GetId(), packet);
  return true;
}

static void dropped(uint32_t node, WifiMacDropReason reason, Ptr<const Mpdu> mpdu) {
  if (reason == WIFI_MAC_DROP_REACHED_RETRY_LIMIT) tell("failed", node, mpdu->GetPacket(), LLC_BYTES);
  if (reason == WIFI_MAC_DROP_EXPIRED_LIFETIME) tell("stale", node, mpdu->GetPacket(), LLC_BYTES);
}

static void capture(Ptr<PcapFileWrapper> file, Ptr<const Packet> frame, double) { file->Write(Simulator::Now(), frame); }

static Ptr<WifiNetDevice> deviceOf(uint32_t node) { return DynamicCast<WifiNetDevice>(air.devices.Get(node)); }

/** The payload is the frame's number, then as much of its text as fits. */
static void send(uint32_t from, int to, uint32_t size, uint32_t id, std::string text) {
  text = std::string(reinterpret_cast<char*>(&id), 4) + text;
  text.resize(size);
  const Address nobody = Mac48Address("02:ff:ff:ff:ff:ff");
  const Address address = to == -2 ? deviceOf(from)->GetBroadcast() : to < 0 ? nobody : deviceOf(to)->GetAddress();
  const auto packet = Create<Packet>(reinterpret_cast<const uint8_t*>(text.data()), size);
  // Not every release tells of a full queue.
  const uint32_t accepted = queues[from]->GetTotalReceivedPackets();
  deviceOf(from)->Send(packet->Copy(), address, ETHER_TYPE);
  if (queues[from]->GetTotalReceivedPackets() == accepted) tell("full", from, packet);
}

static Time delayUntil(std::istream& in) {
  int64_t nanoseconds;
  in >> nanoseconds;
  return Max(NanoSeconds(nanoseconds) - Simulator::Now(), Time(0));
}

int main() {
  std::ios::sync_with_stdio(false);
  std::cin.tie(nullptr);
  Ptr<PcapFileWrapper> pcap;
  for (std::string word, text; std::cin >> word;) {
    if (word == "send") {
      const Time delay = delayUntil(std::cin);
      uint32_t from, size, id;
      int to;
      getline(std::cin >> from >> to >> size >> id, text);
      Simulator::ScheduleWithContext(from, delay, &send, from, to, size, id, text);
    } else if (word == "run") {
      halt = Simulator::Schedule(delayUntil(std::cin), &stop);
      Simulator::Run();
      std::cout << (isIdle ? "idle " : "at ") << Simulator::Now().GetNanoSeconds() << "\nok" << std::endl;
    } else if (word == "node") {
      uint32_t node;
      bool overhears;
      std::cin >> node >> overhears;
      PointerValue access;
      deviceOf(node)->GetMac()->GetAttribute("Txop", access);
      queues[node] = access.Get<Txop>()->GetWifiMacQueue();
      deviceOf(node)->SetReceiveCallback(MakeCallback(&heard));
      if (overhears) deviceOf(node)->SetPromiscReceiveCallback(MakeCallback(&overheard));
      deviceOf(node)->GetMac()->TraceConnectWithoutContext("DroppedMpdu", MakeBoundCallback(&dropped, node));
      if (pcap) deviceOf(node)->GetPhy()->TraceConnectWithoutContext("PhyTxBegin", MakeBoundCallback(&capture, pcap));
    } else if (word == "pcap") {
      getline(std::cin.ignore(), text);
      pcap = PcapHelper().CreateFile(text, std::ios::out, PcapHelper::DLT_IEEE802_11);
    } else if (word == "end") {
      if (pcap && pcap->Fail()) std::cout << "error it could not write the capture\n";
      if (pcap) pcap->Close();
      std::cout << "ok" << std::endl;
    } else if (!air.read(word, std::cin)) std::cout << "error unknown command " << word << std::endl;
  }
  Simulator::Destroy();
}
