-- A price for each available package: :rate for each unit of its length, and up to
-- :premium times that on top, the smaller the share of trips that could carry it
-- within :eps.
WITH carriers AS (
  SELECT f.package_id, count(*) AS n
  FROM trips t, find_package(t.source, t.target, -1, :eps) f
  GROUP BY f.package_id
), shares AS (
  SELECT p.id, p.pickup, p.dropoff, coalesce(1.0 * c.n / (SELECT count(*) FROM trips), 0) AS share
  FROM packages p LEFT JOIN carriers c ON c.package_id = p.id
  WHERE p.driver IS NULL
)
SELECT id AS package_id, share, :rate * road_distance(pickup, dropoff) * (1 + :premium * (1 - share)) AS price
FROM shares
ORDER BY id;
