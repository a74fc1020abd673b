PRAGMA trusted_schema = OFF;
--@ include town.sql

SELECT algorithm, matches FROM explain_find_package(1, 4);
--> 'auto', 1
SELECT typeof(elapsed_us), typeof(nodes_settled), typeof(max_queue), typeof(packages_queued), elapsed_us >= 0
FROM explain_find_package(1, 4);
--> 'real', 'integer', 'integer', 'integer', 1
SELECT matches FROM explain_find_package WHERE s = 1 AND t = 4 AND k = -1 AND eps = 0 AND metric = 'duration';
--> 3

-- Each match was queued, and no package twice.
CREATE TABLE methods (name);
INSERT INTO methods VALUES ('auto'), ('dd'), ('dd+l'), ('sd'), ('sd+l'), ('rs'), ('no-sharing'), ('merged-forward'), ('three-queues');
CREATE VIEW efforts AS SELECT name, e.* FROM methods, explain_find_package(4, 1, -1, 20, NULL, name) e;
SELECT algorithm = name, matches, packages_queued BETWEEN 3 AND 6, max_queue > 0, count(*) FROM efforts GROUP BY 1, 2, 3, 4;
--> 1, 3, 1, 1, 9
SELECT algorithm, matches FROM explain_find_package WHERE s = 4 AND t = 1 AND k = 2 AND algorithm = 'rs';
--> 'rs', 2
SELECT algorithm FROM explain_find_package(4, 1, 1, NULL, NULL, NULL);
--> 'auto'

-- Searching afresh for each package settles more nodes than one scan each way.
SELECT a.nodes_settled > b.nodes_settled FROM efforts a, efforts b WHERE a.name = 'no-sharing' AND b.name = 'three-queues';
--> 1

-- A search that finds nothing still has its row; without s or t there is no search.
SELECT matches, count(*) FROM methods, explain_find_package(1, 7, -1, NULL, NULL, name) GROUP BY 1;
--> 0, 9
SELECT matches, count(*) FROM methods, explain_find_package(1, 4, 0, NULL, NULL, name) GROUP BY 1;
--> 0, 9
SELECT * FROM explain_find_package(NULL, 4);

SELECT * FROM explain_find_package(1);
--! explain_find_package: t is missing; it takes (s, t [, k [, eps [, metric [, algorithm]]]])
SELECT * FROM explain_find_package(1, 99);
--! explain_find_package: t = 99 is not in road_nodes
SELECT * FROM explain_find_package(1, 4, 1, -1);
--! explain_find_package: eps = -1 is negative; use NULL for no limit
SELECT * FROM explain_find_package(1, 4, 1, NULL, NULL, 'guess');
--! explain_find_package: algorithm = 'guess' is not one of 'auto', ...

-- It never writes.
PRAGMA query_only = ON;
SELECT count(*) FROM efforts;
--> 9
SELECT count(*) FROM landmark_queue;
--> 6
