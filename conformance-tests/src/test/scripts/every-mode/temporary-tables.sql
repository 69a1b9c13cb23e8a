CREATE TABLE city (id INT PRIMARY KEY, name TEXT)
INSERT INTO city VALUES (1, 'Oslo'), (2, 'Lima'), (3, 'Pune')
CREATE VIEW cities AS SELECT name FROM city

-- Constraints, indexes and ALTER
CREATE TEMP TABLE trip (id SERIAL PRIMARY KEY, city INT, code TEXT UNIQUE, days INT DEFAULT 1 CHECK (days > 0))
CREATE LOCAL TEMPORARY TABLE leg (trip INT REFERENCES trip ON DELETE CASCADE, km INT)
INSERT INTO trip (city, code) VALUES (1, 'a'), (1, 'b'), (3, 'c'), (9, 'd')
INSERT INTO pg_temp.leg VALUES (1, 10), (2, 20)
!INSERT INTO trip (code) VALUES ('a')
!INSERT INTO trip (days) VALUES (0)
!INSERT INTO leg VALUES (99, 1)
!CREATE TEMP TABLE across (city INT REFERENCES city)
!CREATE TABLE across (trip INT REFERENCES trip)
CREATE INDEX trip_city ON trip (city)
ALTER TABLE trip ADD note TEXT DEFAULT 'none', ALTER days TYPE BIGINT
ALTER TABLE leg ADD PRIMARY KEY (trip, km)
DELETE FROM trip WHERE code = 'b'
SELECT * FROM leg

-- With stored tables
SELECT name, code FROM city JOIN trip ON trip.city = city.id ORDER BY code
SELECT name, (SELECT count(*) FROM trip WHERE trip.city = city.id) FROM city ORDER BY name
SELECT code FROM trip WHERE NOT EXISTS (SELECT 1 FROM city WHERE id = trip.city)
SELECT name FROM city UNION ALL SELECT code FROM trip
UPDATE trip SET note = name FROM city WHERE city.id = trip.city
UPDATE city SET name = upper(name) WHERE id IN (SELECT city FROM trip)
SELECT code, note FROM trip ORDER BY code
DROP INDEX trip_city

-- A view that reads a temporary table is temporary
CREATE VIEW visited AS SELECT DISTINCT name FROM city JOIN trip ON trip.city = city.id
SELECT * FROM pg_temp.visited ORDER BY name

-- A temporary table hides a stored one, but not from the views that were there first
CREATE TEMP TABLE city AS SELECT * FROM city WHERE id = 2
SELECT * FROM city
SELECT * FROM cities ORDER BY name
SELECT * FROM visited ORDER BY name
DROP TABLE city
SELECT count(*) FROM city

-- Temporary DDL is part of the transaction, and commits nothing
BEGIN
INSERT INTO city VALUES (4, 'Graz')
INSERT INTO trip (code) VALUES ('e')
CREATE TEMP TABLE copied AS SELECT * FROM city
SELECT count(*) FROM copied
SAVEPOINT one
INSERT INTO trip (code) VALUES ('f')
SAVEPOINT two
ALTER TABLE trip DROP note
ALTER TABLE trip RENAME TO journey
DROP TABLE copied
DELETE FROM journey
ROLLBACK TO two
SELECT code, note FROM trip ORDER BY code
ROLLBACK TO one
SELECT code FROM trip ORDER BY code
SELECT count(*) FROM copied
ROLLBACK
!SELECT * FROM copied
SELECT count(*) FROM city
SELECT code FROM trip ORDER BY code
INSERT INTO trip (code) VALUES ('g') RETURNING id

-- ON COMMIT
CREATE TEMP TABLE scratch (n INT) ON COMMIT DELETE ROWS
INSERT INTO scratch VALUES (1)
SELECT count(*) FROM scratch
BEGIN
CREATE TEMP TABLE brief ON COMMIT DROP AS SELECT 5 AS id
INSERT INTO scratch SELECT id FROM brief
INSERT INTO city SELECT n, 'Bonn' FROM scratch
INSERT INTO trip (code) VALUES ('h')
COMMIT
!SELECT * FROM brief
SELECT (SELECT count(*) FROM scratch), (SELECT count(*) FROM city), (SELECT count(*) FROM trip)
!CREATE TABLE lasting (n INT) ON COMMIT DROP

-- Sequences
CREATE SEQUENCE ticket START 100
CREATE TEMP TABLE queue (n BIGINT DEFAULT nextval('ticket'))
INSERT INTO queue DEFAULT VALUES RETURNING n
CREATE TEMPORARY SEQUENCE ticket START 7
SELECT nextval('ticket')
DROP SEQUENCE ticket
SELECT nextval('ticket')
DROP TABLE trip CASCADE
!SELECT * FROM visited
