-- For each trip, the packages that pay its driver best. Distances are metres.
-- The least detour need not pay best, so k is -1 and the driver's own limit
-- bounds the search.
WITH priced AS (
  SELECT t.id AS trip, d.name AS driver, f.package_id, f.detour, fares.fare,
    fares.fare - d.cost_per_km * f.detour / 1000 AS profit
  FROM trips t
  JOIN drivers d ON d.trip_id = t.id
  JOIN find_package(t.source, t.target, -1, d.max_detour) f
  JOIN fares ON fares.package_id = f.package_id
), placed AS (
  SELECT *, row_number() OVER (PARTITION BY trip ORDER BY profit DESC, package_id) AS place
  FROM priced
  WHERE profit > 0
)
SELECT trip, driver, package_id, detour, fare, profit
FROM placed
WHERE place <= ?
ORDER BY trip, place;
