-- A report on the trips and the waiting packages, for the stock sqlite3 shell.
-- It changes nothing. In the folder that holds pdaas.so:
--
--     sqlite3 town.db < examples/analyst/report.sql

.bail on
.load ./pdaas
.mode box

.print The three best packages for the first trip
SELECT f.rank, f.package_id, f.detour, f.total
FROM (SELECT * FROM trips ORDER BY id LIMIT 1) AS t
JOIN find_package(t.source, t.target, 3) AS f
ORDER BY f.rank;

-- LEFT JOIN keeps the trips that find nothing within the limit.
.print How many trips find a package, by the detour that drivers accept
WITH limits (max_detour) AS (VALUES (0), (100), (500), (2000))
SELECT max_detour, count(*) AS trips, count(f.package_id) AS matched,
       round(avg(f.detour), 1) AS mean_detour
FROM limits
CROSS JOIN trips AS t
LEFT JOIN find_package(t.source, t.target, 1, max_detour) AS f
GROUP BY max_detour
ORDER BY max_detour;

-- k = -1 asks for every package within the limit.
.print The packages that most trips could take with a detour of 500 or less
SELECT f.package_id, count(*) AS trips, min(f.detour) AS least_detour
FROM trips AS t
JOIN find_package(t.source, t.target, -1, 500) AS f
GROUP BY f.package_id
ORDER BY trips DESC, f.package_id
LIMIT 5;
