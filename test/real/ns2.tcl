# ns-2's AODV on nodes that a scenario places, with a trace of all that routing sends and receives.
# usage: ns ns2.tcl SCENARIO NODES TRACE
lassign $argv scenario count traceFile
Mac/802_11 set RTSThreshold_ 3000

set ns_ [new Simulator]
set log [open $traceFile w]
$ns_ trace-all $log
set field [new Topography]
$field load_flatgrid 3000 3000
create-god $count
$ns_ node-config -adhocRouting AODV -topoInstance $field -channel [new Channel/WirelessChannel] \
    -propType Propagation/TwoRayGround -antType Antenna/OmniAntenna -phyType Phy/WirelessPhy \
    -macType Mac/802_11 -llType LL -ifqType Queue/DropTail/PriQueue -ifqLen 50 \
    -agentTrace ON -routerTrace ON -macTrace ON -movementTrace OFF

proc place {n x y} {
    set ::node_($n) [$::ns_ node]
    $::node_($n) random-motion 0
    $::node_($n) set X_ $x
    $::node_($n) set Y_ $y
}

proc move {time n x y} {
    $::ns_ at $time "$::node_($n) setdest $x $y 100000"
}

proc packet {time source dest} {
    set udp [new Agent/UDP]
    set sink [new Agent/Null]
    $::ns_ attach-agent $::node_($source) $udp
    $::ns_ attach-agent $::node_($dest) $sink
    $::ns_ connect $udp $sink
    # ns-2's AODV heeds the failure of CBR and TCP packets, but not of bare UDP.
    set cbr [new Application/Traffic/CBR]
    $cbr set packetSize_ 64
    $cbr set maxpkts_ 1
    $cbr attach-agent $udp
    $::ns_ at $time "$cbr start"
}

source $scenario
$ns_ at 5.9 "$ns_ flush-trace; close $log; exit 0"
$ns_ run
