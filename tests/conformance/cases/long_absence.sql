-- A connection that has missed more changes than the logs keep.
--@ include town.sql
SELECT compute_landmarks();
--> 6
--@ connection sleeper
SELECT package_id, direct FROM find_package(1, 4);
--> 1, 30.0

--@ connection main
UPDATE road_edges SET distance = 1 WHERE id = 12;
DELETE FROM packages WHERE id = 1;

-- A change that OR IGNORE skips is logged all the same, and is quick to make.
CREATE TEMP TABLE many AS WITH RECURSIVE n (i) AS (VALUES (1) UNION ALL SELECT i + 1 FROM n WHERE i < 68000) SELECT i FROM n;
INSERT OR IGNORE INTO road_nodes (id) SELECT 9 FROM many;
INSERT OR IGNORE INTO packages (id, pickup, dropoff) SELECT 6, 7, 8 FROM many;
SELECT count(*) BETWEEN 65536 AND 65536 + 1024, count(edge) FROM pdaas_road_log;
--> 1, 0
SELECT count(*) BETWEEN 65536 AND 65536 + 1024, min(package) FROM pdaas_package_log;
--> 1, 6

--@ connection sleeper
SELECT package_id, direct FROM find_package(1, 4);
--> 4, 21.0
SELECT * FROM pdaas_check;
