-- Run after the triggers are made: until then, anything may have changed unseen.

INSERT INTO main.road_nodes (id)
SELECT source FROM main.road_edges WHERE source NOT IN (SELECT id FROM main.road_nodes)
UNION
SELECT target FROM main.road_edges WHERE target NOT IN (SELECT id FROM main.road_nodes);

DELETE FROM main.landmark_queue;

INSERT INTO main.landmark_queue (package_id) SELECT id FROM main.packages WHERE driver IS NULL;

INSERT INTO main.pdaas_road_log DEFAULT VALUES;

INSERT INTO main.pdaas_package_log DEFAULT VALUES;
