import type { LatLngBounds } from "leaflet";
import { feature } from "topojson-client";
import type { GeometryCollection, Topology } from "topojson-specification";
import address from "us-atlas/counties-10m.json";

let atlas: Promise<Topology<{ counties: GeometryCollection }>> | undefined;

/** The United States' counties that start inside `bounds`, from the Census Bureau's outlines. Only those are decoded. */
export async function countiesIn(bounds: LatLngBounds): Promise<GeoJSON.Feature[]> {
  atlas ??= fetch(address).then((response) => response.json());
  const topology = await atlas;
  const { scale, translate } = topology.transform ?? { scale: [1, 1], translate: [0, 0] };
  const geometries = topology.objects.counties.geometries.filter((county) => {
    const [arc = 0] = "arcs" in county ? (county.arcs.flat(2) as number[]) : [];
    const [x = 0, y = 0] = topology.arcs[arc < 0 ? ~arc : arc]?.[0] ?? [];
    return bounds.contains([y * scale[1] + translate[1], x * scale[0] + translate[0]]);
  });
  return feature(topology, { ...topology.objects.counties, geometries }).features;
}
