--@ include town.sql

SELECT id, (SELECT max(detour) FROM find_package(source, target, -1)) FROM trips WHERE id <= 3;
--> 1, 20.0
--> 2, 60.0
--> 3, NULL
SELECT id FROM trips WHERE NOT EXISTS (SELECT 1 FROM find_package(source, target));
--> 3
--> 5
SELECT id FROM packages WHERE id NOT IN (SELECT package_id FROM find_package(1, 4, -1));
--> 5
--> 6
SELECT package_id FROM find_package((SELECT max(source) FROM trips), (SELECT max(target) FROM trips));
--> 6

WITH best AS MATERIALIZED (SELECT * FROM find_package(4, 1, 3))
SELECT b.package_id, b.detour - a.detour FROM best a JOIN best b ON b.rank = a.rank + 1 ORDER BY b.rank;
--> 2, 16.0
--> 1, 4.0
WITH best AS NOT MATERIALIZED (SELECT * FROM find_package(4, 1, 3))
SELECT b.package_id, b.detour - a.detour FROM best a JOIN best b ON b.rank = a.rank + 1 ORDER BY b.rank;
--> 2, 16.0
--> 1, 4.0

-- A driver who keeps heading for 4: from 1 with package 1, then from 3 with package 2,
-- at 8 + 8 + 10 - 10.
WITH RECURSIVE leg (n, node, package, detour) AS (
  VALUES (0, 1, NULL, NULL)
  UNION ALL SELECT n + 1, f.dropoff, f.package_id, f.detour FROM leg, find_package(node, 4) f WHERE n < 2)
SELECT * FROM leg WHERE n > 0;
--> 1, 3, 1, 0.0
--> 2, 3, 2, 16.0

SELECT package_id FROM find_package(1, 4, 3) INTERSECT SELECT package_id FROM find_package(4, 1, 2);
--> 2
SELECT package_id, sum(detour) OVER (ORDER BY rank) FROM find_package(4, 1, 3);
--> 3, 0.0
--> 2, 16.0
--> 1, 36.0

-- As the source of a write, also to the table that it reads.
CREATE TABLE offers AS SELECT package_id, detour FROM find_package(4, 1, 2);
SELECT * FROM offers;
--> 3, 0.0
--> 2, 16.0
INSERT INTO packages (pickup, dropoff) SELECT dropoff, pickup FROM find_package(1, 4, -1);
SELECT count(*) FROM packages;
--> 10
UPDATE packages SET driver = 'van' WHERE id IN (SELECT package_id FROM find_package(1, 4, -1, 0));
SELECT id FROM packages WHERE driver NOT NULL;
--> 1
--> 4
--> 10
