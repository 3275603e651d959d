"""Finds addresses and roads on a map."""

from dockplan.maps import extract
from dockplan.maps.arrays import A_DEGREE, Ints, Mask, ranges
from dockplan.maps.extract import extract_in_memory, open_extract
from dockplan.maps.finding import towns
from dockplan.maps.finding.addresses import NONE
from dockplan.maps.finding.match import AddressMatch
from dockplan.maps.finding.towns import world_towns
from dockplan.maps.mapping_a_day import Mapped, mapped, with_map_chosen
from dockplan.maps.places import finder_for, is_on_a_grid, lost_places, placed_at, with_address
from dockplan.maps.road_table import places_without_roads, trace_plan, vehicle_of
from dockplan.maps.roads.network import FERRY, RoadNetwork
from dockplan.maps.watch import Watch
