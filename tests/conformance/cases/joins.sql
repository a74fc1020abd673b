--@ include town.sql

SELECT t.id, f.package_id, f.detour FROM trips t JOIN find_package(t.source, t.target, 2) f ORDER BY t.id, f.rank;
--> 1, 1, 0.0
--> 1, 4, 0.0
--> 2, 3, 0.0
--> 2, 2, 16.0
--> 4, 6, 6.0

SELECT t.id, f.package_id, f.detour FROM trips t LEFT JOIN find_package(t.source, t.target, 1, 5) f ORDER BY t.id;
--> 1, 1, 0.0
--> 2, 3, 0.0
--> 3, NULL, NULL
--> 4, NULL, NULL
--> 5, NULL, NULL

SELECT t.id, f.package_id FROM trips t LEFT JOIN find_package f ON f.s = t.source AND f.t = t.target AND f.k = 2 AND f.rank = 2
WHERE t.id <= 3 ORDER BY t.id;
--> 1, 4
--> 2, 2
--> 3, NULL

-- The planner must put the table that gives the arguments first, even an optional one.
SELECT t.id, f.package_id FROM find_package f, trips t WHERE f.s = t.source AND f.t = t.target ORDER BY t.id;
--> 1, 1
--> 2, 3
--> 4, 6
SELECT t.id, count(*) FROM find_package(1, 4) f, trips t WHERE f.k = t.id GROUP BY t.id;
--> 1, 1
--> 2, 2
--> 3, 3
--> 4, 4
--> 5, 4

-- Where it may not, there is an error instead of a wrong answer.
SELECT f.package_id FROM find_package f CROSS JOIN trips t WHERE f.s = t.source AND f.t = t.target;
--! find_package: s is missing; ...
SELECT f.package_id FROM find_package(1, 4) f CROSS JOIN trips t WHERE f.k = t.id;
--! find_package: the argument k is used but not given a value; ...

-- SQLite 3.40 loses the arguments of any table-valued function that stands directly
-- after RIGHT JOIN. A subquery keeps them.
SELECT t.id, f.package_id
FROM trips t RIGHT JOIN (SELECT * FROM find_package(4, 1, 3)) f ON f.pickup = t.id + 2 AND t.id < 3 ORDER BY f.rank;
--> 1, 3
--> NULL, 2
--> NULL, 1
SELECT p.id, f.detour FROM find_package(4, 1, 2) f RIGHT JOIN packages p ON p.id = f.package_id WHERE p.id <= 3 ORDER BY p.id;
--> 1, NULL
--> 2, 16.0
--> 3, 0.0
SELECT a.package_id, b.package_id FROM find_package(1, 4, 3) a FULL JOIN find_package(4, 1, 2) b USING (package_id) ORDER BY 1, 2;
--> NULL, 3
--> 1, NULL
--> 2, 2
--> 4, NULL

-- Two cursors at once.
SELECT package_id, there.detour, back.detour
FROM find_package(1, 4, -1) there JOIN find_package(4, 1, -1) back USING (package_id) ORDER BY package_id;
--> 1, 0.0, 20.0
--> 2, 5.0, 16.0
--> 3, 20.0, 0.0
--> 4, 0.0, 60.0

-- One call feeds the next: from the drop-off at 3 or 4, the best package on the way home.
SELECT a.package_id, b.package_id, b.detour FROM find_package(1, 4, 2) a, find_package(a.dropoff, 1) b ORDER BY a.rank;
--> 1, 3, 0.0
--> 4, 3, 0.0

-- Every argument can vary by row.
WITH ask (n, most, within, unit, how) AS (VALUES (1, -1, 0, 'distance', 'dd'), (2, -1, 0, 'duration', NULL), (3, 1, NULL, NULL, 'auto'))
SELECT n, count(*) FROM ask, find_package(1, 4, most, within, unit, how) GROUP BY n;
--> 1, 2
--> 2, 3
--> 3, 1

-- A bad row ends the statement, and the next statement is none the worse.
SELECT f.package_id FROM trips t, find_package(1, t.id * 4) f;
--! find_package: t = 12 is not in road_nodes
SELECT package_id FROM find_package(1, 4);
--> 1
