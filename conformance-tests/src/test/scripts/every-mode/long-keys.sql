-- A key of one column. Those of more than 127 bytes are stored under a hash.
CREATE TABLE page (url TEXT PRIMARY KEY, title TEXT UNIQUE, hits INT);
CREATE TABLE visit (url TEXT REFERENCES page ON UPDATE CASCADE ON DELETE CASCADE, name VARCHAR(300), n INT, PRIMARY KEY (url, name));
INSERT INTO page VALUES ('a', 'a', 1), (repeat('k', 127), 'b', 2), ('z', 'z', 3);
INSERT INTO page VALUES (repeat('k', 128), repeat('t', 2000) || '2', 4), (repeat('k', 200) || 'b', repeat('t', 2000) || '1', 5),
  (repeat('k', 200) || 'a', NULL, 6), (repeat('é', 1300), NULL, 7) RETURNING length(url);
! INSERT INTO page VALUES (repeat('k', 200) || 'a', NULL, 0);
! INSERT INTO page VALUES ('b', repeat('t', 2000) || '1', 0);
SELECT url, hits FROM page ORDER BY url;
SELECT hits FROM page ORDER BY url DESC LIMIT 3;
SELECT hits FROM page ORDER BY title, hits LIMIT 4;
SELECT hits FROM page WHERE title > repeat('t', 2000) || '1';
SELECT url FROM page WHERE title = repeat('t', 2000) || '1';
SELECT * FROM page WHERE url = repeat('k', 200) || 'a';
SELECT hits FROM page WHERE url IN ('a', repeat('k', 128), repeat('k', 200));
SELECT hits FROM page WHERE url > 'k' AND url < 'l';
SELECT hits FROM page WHERE url > repeat('k', 200) || 'a';
SELECT hits FROM page WHERE url LIKE '%b' OR url <> repeat('k', 200) || 'a' AND hits > 5;
SELECT length(min(url)), length(max(url)), count(DISTINCT url) FROM page WHERE hits > 3;
INSERT INTO page VALUES (repeat('k', 200) || 'a', NULL, 10) ON CONFLICT (url) DO UPDATE SET hits = page.hits + length(excluded.url) RETURNING *;
UPDATE page SET hits = hits + 1 WHERE url = repeat('k', 200) || 'b';

-- A composite key.
INSERT INTO visit SELECT url, name, hits FROM page, (VALUES ('n'), (repeat('n', 200)), (repeat('n', 201))) v (name);
! INSERT INTO visit VALUES ('a', repeat('n', 200), 0);
! INSERT INTO visit VALUES (repeat('k', 200), 'n', 0);
SELECT length(name) FROM visit WHERE url = 'a';
SELECT length(name) FROM visit WHERE url = 'a' AND name > 'n';
SELECT length(name) FROM visit WHERE url = repeat('k', 127);
SELECT length(name) FROM visit WHERE url = repeat('k', 200) || 'a';
SELECT n FROM visit WHERE url = 'z' AND name = repeat('n', 200);
SELECT n, length(name) FROM visit WHERE url >= 'l' ORDER BY url, name;
SELECT hits, length(page.url), count(*) FROM visit JOIN page ON page.url = visit.url GROUP BY page.url;
SELECT hits, (SELECT count(*) FROM visit WHERE visit.url = page.url) FROM page;
SELECT n, (SELECT hits FROM page WHERE visit.url = page.url) FROM visit WHERE name = 'n';

-- Keys change their length, in a transaction too.
BEGIN;
UPDATE page SET url = repeat('z', 300) WHERE url = 'z';
UPDATE page SET url = 'short' WHERE url = repeat('k', 128);
UPDATE page SET hits = 0 WHERE url = repeat('k', 200) || 'a';
DELETE FROM page WHERE url = repeat('k', 200) || 'b';
SELECT length(url), hits FROM page;
COMMIT;
DELETE FROM visit WHERE url = 'a' AND name = repeat('n', 201);
SELECT length(url), length(name), n FROM visit;
ALTER TABLE page ADD COLUMN size INT DEFAULT 1;
ALTER TABLE page ADD CHECK (length(url) > 0);
ALTER TABLE page RENAME COLUMN url TO address;
SELECT * FROM page WHERE address = repeat('z', 300);
SELECT length(address), size FROM page;
