-- The application's own tables, filled with made-up rows for each trip and
-- package of the database.
BEGIN;

CREATE TABLE drivers (
  trip_id     INTEGER PRIMARY KEY REFERENCES trips,
  name        TEXT NOT NULL,
  max_detour  REAL NOT NULL, -- metres
  cost_per_km REAL NOT NULL
);

CREATE TABLE fares (
  package_id INTEGER PRIMARY KEY REFERENCES packages,
  fare       REAL NOT NULL
);

INSERT INTO drivers
SELECT id, 'van-' || id, 500 * (1 + id % 3), 0.5 FROM trips;

-- 2 for the stop, and 1 for each kilometre. Without a route there is no fare.
INSERT INTO fares
SELECT id, round(2 + road_distance(pickup, dropoff) / 1000, 2) AS fare FROM packages WHERE fare NOT NULL;

COMMIT;
