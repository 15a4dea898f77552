import type { LatLngBounds } from "leaflet";
import { feature } from "topojson-client";
import type { GeometryCollection, Topology } from "topojson-specification";
import atlas from "us-atlas/counties-10m.json";

let counties: Promise<GeoJSON.Feature[]> | undefined;

async function load(): Promise<GeoJSON.Feature[]> {
  const topology: Topology<{ counties: GeometryCollection }> = await (await fetch(atlas)).json();
  return feature(topology, topology.objects.counties).features;
}

/** The United States' counties that start inside `bounds`, from the Census Bureau's outlines. */
export async function countiesIn(bounds: LatLngBounds): Promise<GeoJSON.Feature[]> {
  counties ??= load();
  return (await counties).filter(({ geometry }) => {
    const [lon = 0, lat = 0] = "coordinates" in geometry ? (geometry.coordinates.flat(3) as number[]) : [];
    return bounds.contains([lat, lon]);
  });
}
