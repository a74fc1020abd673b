-- The :k trips that would carry :package with the least detour.
WITH offers AS MATERIALIZED (
  SELECT id AS trip_id, package_detour(source, target, :package) AS detour FROM trips
)
SELECT trip_id, detour FROM offers
WHERE detour IS NOT NULL
ORDER BY detour, trip_id
LIMIT :k;
