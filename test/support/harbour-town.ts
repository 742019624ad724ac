import { writeFeed } from './data.js';

export const HARBOUR = { lat: 50, lon: 8 };

/**
 * A feed small enough to work out by hand. It runs daily in 2025, from 06:00 to 20:00.
 *
 *     Harbour ──tram 1, :00 :30── Mühlenstraße ── Central ──bus 2, :13 :43── Zoo
 *        └─────────────────────bus 9, :06, takes 59 min────────────────────────┘
 *
 * Harbour is two stops of one name, and Central is a station. The two "Church" stops are far apart.
 */
export function harbourTown(changes = {}) {
  return writeFeed('town', {
    agency: 'agency_id,agency_name,agency_url,agency_timezone\ntt,Town Transit,https://example.org,Europe/Berlin',
    calendar:
      'service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date\ndaily,1,1,1,1,1,1,1,20250101,20251231',
    stops: `stop_id,stop_name,stop_lat,stop_lon,location_type,parent_station,platform_code
harbour1,Harbour,50,8,0,,
harbour2,Harbour,50.000535,8,0,,
mill,Mühlenstraße,50.02,8,0,,
central,Central,50.04,8,1,,
central1,Central,50.04,8,0,central,1
central2,Central,50.0405,8,0,central,2
zoo,Zoo,50.08,8,0,,
church1,Church,50.2,8,0,,
church2,Church,50.3,8,0,,`,
    routes: 'route_id,agency_id,route_short_name,route_type,route_color\nr1,tt,1,0,CC0000\nr2,tt,2,3,\nr9,tt,9,3,',
    trips: 'route_id,service_id,trip_id,shape_id\nr1,daily,tram,bend\nr2,daily,bus,\nr9,daily,slow,',
    shapes:
      'shape_id,shape_pt_lat,shape_pt_lon,shape_pt_sequence\nbend,49.99,8,1\nbend,50,8,2\nbend,50.01,8.01,3\nbend,50.02,8,4\nbend,50.05,8,5',
    stop_times: `trip_id,arrival_time,departure_time,stop_id,stop_sequence
tram,06:00:00,06:00:00,harbour1,1
tram,06:05:00,06:05:00,mill,2
tram,06:10:00,06:10:00,central1,3
bus,06:13:00,06:13:00,central2,1
bus,06:25:00,06:25:00,zoo,2
slow,06:06:00,06:06:00,harbour2,1
slow,07:05:00,07:05:00,zoo,2`,
    frequencies:
      'trip_id,start_time,end_time,headway_secs,exact_times\ntram,06:00:00,20:00:00,1800,1\nbus,06:13:00,20:00:00,1800,1\nslow,06:06:00,20:00:00,3600,1',
    ...changes,
  });
}
