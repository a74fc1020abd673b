-- Arguments as hidden columns.
--@ include town.sql

SELECT package_id, detour FROM find_package WHERE s = 4 AND t = 1;
--> 3, 0.0
SELECT package_id FROM find_package WHERE metric = 'duration' AND eps = 0 AND k = 9 AND 4 = t AND s = 1;
--> 1
--> 2
--> 4
SELECT package_id FROM find_package(4) WHERE t = '1' AND k = 2.0;
--> 3
--> 2
SELECT s, t, k, eps, metric, algorithm FROM find_package(4, 1, 1, 2.5, 'distance', 'dd');
--> 4, 1, 1, 2.5, 'distance', 'dd'

-- IS gives a value too.
SELECT package_id FROM find_package WHERE s = 4 AND t = 1 AND k IS 3;
--> 3
--> 2
--> 1

-- An argument that is used but not given would read as NULL, and lose every row.
SELECT package_id FROM find_package(1, 4) WHERE k > 2;
--! find_package: the argument k is used but not given a value; if you mean another table's column, qualify it
SELECT package_id FROM find_package(1, 4, -1) WHERE detour <= eps;
--! find_package: the argument eps is used but not given a value; ...
SELECT metric FROM find_package(1, 4);
--! find_package: the argument metric is used but not given a value; ...
SELECT package_id FROM find_package WHERE s > 0 AND t = 4;
--! find_package: s is missing; ...

-- An IN list is a call for each value.
SELECT s, package_id, detour FROM find_package WHERE s IN (1, 4) AND t = 1 ORDER BY s;
--> 1, 1, 40.0
--> 4, 3, 0.0
SELECT s, t, package_id FROM find_package WHERE s IN (1, 7) AND t IN (SELECT target FROM trips) ORDER BY s, t;
--> 1, 1, 1
--> 1, 4, 1
--> 7, 7, 6

-- The rows of several calls do not come in order by themselves.
SELECT detour FROM find_package WHERE s IN (1, 4) AND t = 1 AND k = 2 ORDER BY detour;
--> 0.0
--> 16.0
--> 40.0
--> 40.0

-- Under OR, rows of different calls stay apart, and those of one call count once.
SELECT s, t, package_id FROM find_package WHERE (s = 1 AND t = 4) OR (s = 4 AND t = 1) ORDER BY s;
--> 1, 4, 1
--> 4, 1, 3
SELECT s, package_id FROM find_package WHERE (s = 1 OR s = 4) AND t = 1 ORDER BY s;
--> 1, 1
--> 4, 3
SELECT package_id FROM find_package(1, 4, -1) WHERE detour = 0 OR pickup = 2 OR rank = 4 ORDER BY rank;
--> 1
--> 4
--> 3

-- Other conditions filter the k rows, and leave their ranks.
SELECT rank, package_id FROM find_package(1, 4, 3) WHERE detour > 0;
--> 3, 2
SELECT rank FROM find_package(1, 4, -1) WHERE package_id IN (3, 4, 5) ORDER BY rank;
--> 2
--> 4
