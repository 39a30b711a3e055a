// ns-3's 802.11b on nodes that move as holecheck says. It uses only ns-3's public API.
#pragma once
#include "ns3/boolean.h"
#include "ns3/config.h"
#include "ns3/constant-position-mobility-model.h"
#include "ns3/double.h"
#include "ns3/node-container.h"
#include "ns3/propagation-delay-model.h"
#include "ns3/propagation-loss-model.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/wifi-mac-helper.h"
#include "ns3/yans-wifi-channel.h"
#include "ns3/yans-wifi-helper.h"
#include <algorithm>
#include <istream>

namespace holecheck {
using namespace ns3;

/** Straight legs. It plans no events, so ns-3 has nothing to do while the air is quiet. */
class Course : public MobilityModel {
 public:
  struct Leg {
    double start, arrival;
    Vector from, to;
  };
  std::vector<Leg> legs{{0, 0, {}, {}}};

  // Newer releases demand this.
  Ptr<MobilityModel> Copy() const { return CreateObject<Course>(*this); }

 private:
  mutable size_t at = 0;

  Vector DoGetPosition() const override {
    const double now = Simulator::Now().GetSeconds();
    while (at + 1 < legs.size() && legs[at + 1].start <= now) at++;
    const Leg& leg = legs[at];
    if (now >= leg.arrival) return leg.to;
    const double share = (now - leg.start) / (leg.arrival - leg.start);
    return {leg.from.x + share * (leg.to.x - leg.from.x), leg.from.y + share * (leg.to.y - leg.from.y), 0};
  }
  void DoSetPosition(const Vector&) override {}
  Vector DoGetVelocity() const override { return {}; }
};

/** A vehicle that has left the road is very far away, and its signals must not stay on ns-3's agenda for an hour. */
class LightDelay : public PropagationDelayModel {
  Time GetDelay(Ptr<MobilityModel> a, Ptr<MobilityModel> b) const override {
    return Seconds(std::min(a->GetDistanceFrom(b), 30e3) / 299792458);
  }
  int64_t DoAssignStreams(int64_t) override { return 0; }
};

class Air {
 public:
  NodeContainer nodes;
  NetDeviceContainer devices;

  /** Reads the rest of one of the lines `air`, `leg` and `link`. False for any other word. */
  bool read(const std::string& word, std::istream& in) {
    if (word == "air") {
      uint32_t count, seed;
      std::string rate, propagation, queue;
      double range;
      in >> count >> seed >> rate >> queue >> propagation >> range;
      RngSeedManager::SetRun(seed);
      Config::SetDefault("ns3::WifiMacQueue::MaxSize", StringValue(queue + "p"));
      nodes.Create(count);
      for (uint32_t i = 0; i < count; i++) nodes.Get(i)->AggregateObject(CreateObject<Course>());
      install(rate, propagation, range);
    } else if (word == "leg") {
      uint32_t node;
      Course::Leg leg;
      in >> node >> leg.start >> leg.arrival >> leg.from.x >> leg.from.y >> leg.to.x >> leg.to.y;
      courseOf(node)->legs.push_back(leg);
    } else if (word == "link") {
      uint32_t a, b;
      in >> a >> b;
      links->SetLoss(courseOf(a), courseOf(b), 0);
    } else return false;
    return true;
  }

 private:
  static constexpr double HERTZ = 2.412e9, ANTENNA_METRES = 1.5;
  /** Below this power ns-3 detects no preamble. */
  static constexpr double WEAKEST_DBM = -82;
  const Ptr<MatrixPropagationLossModel> links = CreateObject<MatrixPropagationLossModel>();

  Ptr<Course> courseOf(uint32_t node) const { return DynamicCast<Course>(nodes.Get(node)->GetObject<MobilityModel>()); }

  static Ptr<PropagationLossModel> pathLoss(const std::string& name) {
    if (name == "friis") return CreateObjectWithAttributes<FriisPropagationLossModel>("Frequency", DoubleValue(HERTZ));
    if (name == "log-distance") return CreateObject<LogDistancePropagationLossModel>();
    return CreateObjectWithAttributes<TwoRayGroundPropagationLossModel>("Frequency", DoubleValue(HERTZ), "HeightAboveZ",
                                                                        DoubleValue(ANTENNA_METRES));
  }

  /** The power at which a frame is just detected at that distance. */
  static double powerFor(Ptr<PropagationLossModel> loss, double range) {
    auto near = CreateObject<ConstantPositionMobilityModel>(), far = CreateObject<ConstantPositionMobilityModel>();
    far->SetPosition({range, 0, 0});
    return WEAKEST_DBM - loss->CalcRxPower(0, near, far) + 1e-6;
  }

  void install(const std::string& rate, const std::string& propagation, double range) {
    YansWifiPhyHelper phy;
    Ptr<PropagationLossModel> loss;
    if (propagation == "links") {
      links->SetDefaultLoss(1000);
      loss = links;
    } else if (propagation == "disc") {
      loss = CreateObjectWithAttributes<RangePropagationLossModel>("MaxRange", DoubleValue(range));
    } else {
      loss = pathLoss(propagation);
      for (auto name : {"TxPowerStart", "TxPowerEnd"}) phy.Set(name, DoubleValue(powerFor(loss, range)));
      if (propagation == "nakagami") loss->SetNext(CreateObject<NakagamiPropagationLossModel>());
    }
    auto channel = CreateObject<YansWifiChannel>();
    channel->SetPropagationLossModel(loss);
    channel->SetPropagationDelayModel(CreateObject<LightDelay>());
    phy.SetChannel(channel);
    WifiMacHelper mac;
    mac.SetType("ns3::AdhocWifiMac", "QosSupported", BooleanValue(false));
    WifiHelper wifi;
    wifi.SetStandard(WIFI_STANDARD_80211b);
    StringValue mode("DsssRate" + rate + "Mbps");
    wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager", "DataMode", mode, "ControlMode", mode, "NonUnicastMode", mode);
    devices = wifi.Install(phy, mac, nodes);
  }
};
}  // namespace holecheck
