CREATE TABLE badge (id SERIAL PRIMARY KEY, name TEXT)
CREATE SEQUENCE steps INCREMENT 5 MAXVALUE 100
INSERT INTO badge (name) VALUES ('a'), ('b')
SELECT currval('badge_id_seq'), lastval()
!SELECT currval('steps')
INSERT INTO badge VALUES (40, 'c')
SELECT setval(pg_get_serial_sequence('badge', 'id'), (SELECT max(id) FROM badge))
INSERT INTO badge (name) VALUES ('d') RETURNING id
SELECT pg_get_serial_sequence('badge', 'name')
SELECT setval('steps', 20, FALSE)
SELECT nextval('steps'::regclass), nextval('steps'), lastval()
SELECT setval('steps', 50), currval('steps'), nextval('steps')
!SELECT setval('steps', 101)
DROP SEQUENCE steps
CREATE SEQUENCE steps
!SELECT currval('steps')
