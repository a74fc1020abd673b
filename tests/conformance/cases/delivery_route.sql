-- delivery_route draws the three legs and the direct route, also from a view.
--@ include located_town.sql

PRAGMA trusted_schema = OFF;
CREATE VIEW route AS SELECT delivery_route(nearest_node(0, 0), 4, 2) AS geojson;
CREATE TEMP VIEW legs AS
SELECT value ->> '$.properties.leg' AS leg, value ->> '$.properties.source', value ->> '$.properties.target',
  value ->> '$.properties.cost' AS cost, value ->> '$.geometry.coordinates' AS line
FROM route, json_each(geojson, '$.features');

SELECT * FROM legs;
--> 'to_pickup', 1, 5, 17, '[[0,0],[0.01,0],[0.015,0.01]]'
--> 'delivery', 5, 3, 8, '[[0.015,0.01],[0.02,0]]'
--> 'from_dropoff', 3, 4, 10, '[[0.02,0],[0.03,0]]'
--> 'direct', 1, 4, 30, '[[0,0],[0.01,0],[0.02,0],[0.03,0]]'
SELECT delivery_route(1, 4, 2) ->> 'type', delivery_route(1, 4, 2, 'duration') ->> '$.features[3].properties.cost';
--> 'FeatureCollection', 6

-- A leg that goes nowhere still has the two positions that GeoJSON asks for.
SELECT delivery_route(1, 4, package_id) ->> '$.features[0].geometry' FROM find_package(1, 4, 2) WHERE rank = 2;
--> '{"type":"LineString","coordinates":[[0,0],[0,0]]}'
SELECT delivery_route(1, 4, 5), delivery_route(1, 7, 1), delivery_route(NULL, 4, 1), delivery_route(1, 4, NULL);
--> NULL, NULL, NULL, NULL

BEGIN;
UPDATE road_edges SET closed = 1 WHERE id = 53;
UPDATE road_nodes SET lat = -1 WHERE id = 2;
UPDATE packages SET driver = 'van';
SELECT cost, line FROM legs WHERE leg = 'delivery';
--> 17, '[[0.015,0.01],[0.01,-1],[0.02,0]]'
ROLLBACK;

-- A shape adds bends, unless it is not a list of positions.
ALTER TABLE road_edges ADD COLUMN shape TEXT;
UPDATE road_edges SET shape = CASE id WHEN 53 THEN '[[0.017,0.008],[0.019,0.004]]' WHEN 34 THEN 'straight' WHEN 12 THEN '[[5],null]' END;
SELECT line FROM legs WHERE leg <> 'direct';
--> '[[0,0],[0.01,0],[0.015,0.01]]'
--> '[[0.015,0.01],[0.017,0.008],[0.019,0.004],[0.02,0]]'
--> '[[0.02,0],[0.03,0]]'

SELECT delivery_route(99, 4, 1);
--! delivery_route: s = 99 is not in road_nodes
SELECT delivery_route(1, 4, 99);
--! delivery_route: package_id = 99 is not in packages
UPDATE road_nodes SET lat = NULL WHERE id = 5;
SELECT delivery_route(1, 4, 2);
--! delivery_route: node 5 has no lon and lat in road_nodes
UPDATE road_nodes SET lon = 500000, lat = 0 WHERE id = 5;
SELECT delivery_route(1, 4, 2);
--! delivery_route: node 5 has no lon and lat in road_nodes
