-- Text without a collation of its own has the server's.
SELECT 'a' = 'A', 'a' = 'á', 'a' = 'a  ', 'a' < 'B', 'a\t' < 'a', 'ß' = 's', 'ß' = 'ss', '😀' = '😁', 'a' IN ('b', 'A'), 'b' BETWEEN 'A' AND 'C';
SELECT 'Ab' LIKE 'a_', 'é' LIKE 'E', 'a ' LIKE 'a', 'a\\' LIKE 'A\\', 'a%' LIKE 'A|%' ESCAPE '|', 'Ab' REGEXP '^aB$', 'a' <=> 'A', ('a', 1) = ('A', 1);
SELECT nullif('a', 'A'), CASE 'a' WHEN 'A' THEN 1 ELSE 0 END, greatest('a', 'B'), least('a', 'B'), locate('B', 'abc'), instr('abc', 'C'), replace('aA', 'a', 'x');
SELECT strcmp('a', 'A'), strcmp('a', 'B'), field('b', 'A', 'B'), find_in_set('b', 'A,B');
SELECT count(*) FROM (SELECT 'a' AS x UNION SELECT 'A' UNION SELECT 'a ') t;
SELECT BINARY 'a' = 'A', 'a' = BINARY 'a ', 'a' LIKE BINARY 'A', 'a' COLLATE utf8mb4_bin = 'A', 'a' = 'a ' COLLATE utf8mb4_bin, 'ß' COLLATE utf8mb4_unicode_ci = 'ss';
! SELECT 'a' COLLATE utf8mb4_bin = 'a' COLLATE utf8mb4_general_ci;

CREATE TABLE word (id INT PRIMARY KEY, g VARCHAR(20), b VARCHAR(20) COLLATE utf8mb4_bin, u VARCHAR(20) COLLATE utf8mb4_unicode_ci,
  l VARCHAR(20) CHARACTER SET latin1, KEY (g), KEY (u, id));
INSERT INTO word (id, g) VALUES (1, 'abc'), (2, 'ABC'), (3, 'Ábc '), (4, 'b'), (5, 'B\t'), (6, 'straße'), (7, 'STRASSE'), (8, 'strase'), (9, NULL),
  (10, ''), (11, ' '), (12, 'Å'), (13, '['), (14, 'z'), (15, 'abc  '), (16, '_');
UPDATE word SET b = g, u = g, l = g;
INSERT INTO word (id, g, b, u) VALUES (17, 'Ёж', 'Ёж', 'Ёж'), (18, 'еЖ', 'еЖ', 'еЖ'), (19, 'ａbc', 'ａbc', 'ａbc'), (20, '😀', '😀', '😀'), (21, '日本', '日本', '日本');
! INSERT INTO word (id, l) VALUES (30, '日本');
SELECT id FROM word WHERE g = 'abc';
SELECT id FROM word WHERE b = 'abc';
SELECT id FROM word WHERE u = 'abc';
SELECT id FROM word WHERE l = 'abc';
SELECT id FROM word WHERE l = '[';
SELECT id FROM word WHERE g IN ('ЕЖ', 'strase', '', '😁', '日本');
SELECT id FROM word WHERE u IN ('ЕЖ', 'strasse', '', '😁', '日本');
SELECT id FROM word WHERE g NOT IN ('ABC', 'z') AND b <> 'b';
SELECT id FROM word WHERE g > 'B' AND g <= 'STRASE';
SELECT id FROM word WHERE g LIKE 'a%';
SELECT id FROM word WHERE g NOT LIKE '_B_';
SELECT id FROM word WHERE u LIKE 'stra_e' OR b LIKE 'A%';
SELECT id FROM word WHERE g REGEXP '^AB' AND NOT b REGEXP '^AB';
SELECT id FROM word WHERE BINARY g = 'abc';
SELECT id FROM word WHERE g = 'abc' COLLATE utf8mb4_bin;
SELECT id FROM word WHERE b COLLATE utf8mb4_general_ci = 'abc';
SELECT id FROM word WHERE lower(b) = 'ABC' OR concat(g, '!') = 'Z!' OR coalesce(b, 'x') = 'X';
SELECT id FROM word ORDER BY g, id;
SELECT id FROM word ORDER BY b DESC, id;
SELECT id FROM word ORDER BY u, id LIMIT 18;
SELECT id FROM word ORDER BY l, id;
SELECT id, g COLLATE utf8mb4_bin AS x FROM word ORDER BY x, id;
SELECT min(id), count(*) FROM word GROUP BY g;
SELECT min(id), count(*) FROM word GROUP BY u HAVING u <> 'Z';
SELECT lower(g), count(*) FROM word WHERE id < 3 GROUP BY g WITH ROLLUP;
SELECT count(DISTINCT g), count(DISTINCT b), count(DISTINCT u), count(DISTINCT l) FROM word;
SELECT min(g), max(g), min(b), max(b), length(group_concat(DISTINCT g)) FROM word WHERE id IN (1, 2, 7, 16) AND id <> 2;
SELECT length(group_concat(DISTINCT g)), group_concat(id ORDER BY g DESC, id) FROM word WHERE id IN (1, 2, 7);
SELECT count(*) FROM (SELECT DISTINCT g FROM word) t;
SELECT count(*) FROM (SELECT g FROM word UNION SELECT b FROM word) t;
SELECT count(*) FROM (SELECT g FROM word INTERSECT SELECT 'ABC') t;
SELECT count(*) FROM (SELECT g FROM word EXCEPT SELECT upper(g) FROM word) t;
SELECT id, rank() OVER (ORDER BY g), count(*) OVER (PARTITION BY u), lag(b) OVER (ORDER BY id) = 'abc' FROM word;
SELECT x.id, y.id FROM word x JOIN word y ON x.g = y.g AND x.id < y.id;
SELECT x.id, y.id FROM word x JOIN word y ON x.g = y.b AND x.id < y.id;
SELECT x.id, y.id FROM word x LEFT JOIN word y ON x.l = y.g AND x.id < y.id;
SELECT count(*) FROM word x JOIN word y USING (g);
! SELECT count(*) FROM word WHERE g = u;
SELECT id FROM word WHERE g IN (SELECT upper(g) FROM word WHERE id = 1) OR g > ALL (SELECT g FROM word WHERE id < 9);
SELECT id FROM word x WHERE EXISTS (SELECT 1 FROM word y WHERE y.g = x.g AND y.id > x.id);
WITH t AS (SELECT id, b FROM word) SELECT x.id, y.id FROM t x JOIN t y ON x.b = y.b AND x.id < y.id;
WITH RECURSIVE t (x) AS (SELECT g FROM word WHERE id = 1 UNION SELECT upper(x) FROM t) SELECT x FROM t;
CREATE VIEW shown AS SELECT id, upper(b) AS b, g FROM word;
SELECT id FROM shown WHERE b = 'abc' OR g = 'Z';
UPDATE word SET l = 'x' WHERE g = 'ABC';
DELETE FROM word WHERE u = 'strasse';
! ALTER TABLE word ADD UNIQUE (g);

-- Keys agree with the collation, and the stored text keeps its case.
CREATE TABLE account (name VARCHAR(30) PRIMARY KEY, mail VARCHAR(30) UNIQUE, n INT DEFAULT 0);
CREATE TABLE role (account VARCHAR(30), role VARCHAR(30) COLLATE utf8mb4_bin, PRIMARY KEY (account, role),
  FOREIGN KEY (account) REFERENCES account (name) ON UPDATE CASCADE ON DELETE CASCADE);
INSERT INTO account (name, mail) VALUES ('José', 'Jo@x'), ('Ada', 'ada@x'), ('Иван', NULL);
! INSERT INTO account (name) VALUES ('JOSE ');
! INSERT INTO account (name) VALUES ('иван');
! INSERT INTO account (name) VALUES ('new'), ('NEW');
! INSERT INTO account (name, mail) VALUES ('Bob', 'ADA@X');
! UPDATE account SET name = 'ada' WHERE name = 'jose';
INSERT INTO account (name) VALUES ('ADA') ON DUPLICATE KEY UPDATE n = n + 1;
INSERT INTO role VALUES ('jose', 'a'), ('JOSÉ', 'A'), ('ada', 'a');
! INSERT INTO role VALUES ('Jose', 'a ');
! INSERT INTO role VALUES ('Joss', 'a');
SELECT * FROM role WHERE account = 'JOSE';
SELECT * FROM role WHERE account = 'JOSE' AND role = 'A';
SELECT name, role FROM account JOIN role ON account = name WHERE name = 'josé';
UPDATE account SET name = 'ADA' WHERE name = 'ada';
DELETE FROM account WHERE name = 'JOSE';
SELECT * FROM role;
BEGIN;
INSERT INTO account (name) VALUES ('Eve');
! INSERT INTO account (name) VALUES ('EVE');
UPDATE account SET n = 5 WHERE name = 'eve';
INSERT INTO role VALUES ('eve', 'x');
SELECT name, n FROM account WHERE name = 'EVE' FOR UPDATE;
COMMIT;
SELECT * FROM account;

-- A change of collation checks the keys again. A table that is made from a query keeps its collations.
CREATE TEMPORARY TABLE code (k VARCHAR(300) COLLATE utf8mb4_bin PRIMARY KEY, v VARCHAR(9), UNIQUE (v(3)));
INSERT INTO code VALUES ('a', 'abcd'), ('A', 'x'), (repeat('é', 250), 'y');
! INSERT INTO code VALUES ('b', 'ÁBCx');
! ALTER TABLE code CONVERT TO CHARACTER SET utf8mb4 COLLATE utf8mb4_general_ci;
DELETE FROM code WHERE k = 'A';
ALTER TABLE code CONVERT TO CHARACTER SET utf8mb4 COLLATE utf8mb4_general_ci;
INSERT IGNORE INTO code VALUES (repeat('e', 250), 'q'), ('A', 'r');
REPLACE INTO code VALUES (repeat('E', 250), 'z');
CREATE TEMPORARY TABLE made AS SELECT upper(k) AS k, v COLLATE utf8mb4_bin AS v FROM code;
SELECT length(k), v = 'Z', collation(k), collation(v), charset(v), collation('a'), collation(1) FROM made;
SELECT '😀' LIKE '😁', '😀' COLLATE utf8mb4_unicode_ci LIKE '😁', locate('É', 'café'), locate('e', 'café'), find_in_set('e', 'é,x');

-- The prefix of a long text can equal a short one.
CREATE TEMPORARY TABLE cut (v VARCHAR(30), u VARCHAR(30) COLLATE utf8mb4_unicode_ci, UNIQUE (v(6)), UNIQUE (u(2)));
INSERT INTO cut VALUES ('short', 'ß'), ('long  one', 'tt x'), ('a         ', NULL);
! INSERT INTO cut (v) VALUES ('SHORT one');
! INSERT INTO cut (v) VALUES ('Long');
! INSERT INTO cut (u) VALUES ('ssx');
! UPDATE cut SET v = 'long ' WHERE v = 'short';
INSERT IGNORE INTO cut (v) VALUES ('other'), ('other one'), ('A');
SELECT v, u FROM cut;
? INSERT INTO cut (v) VALUES ('b      c');

-- Literals follow the connection's collation, and columns do not.
SET NAMES utf8mb4 COLLATE utf8mb4_unicode_ci;
SELECT 'ß' = 'ss', '_' < 'a', 'ß' IN ('ss', 'x'), CAST('ß' AS CHAR) = 'ss', collation('a');
SELECT count(DISTINCT x) FROM (SELECT 'ß' AS x UNION ALL SELECT 'ss') AS t;
SELECT count(*) FROM cut WHERE v = 'ßhort';
SET NAMES utf8mb4;
SELECT 'ß' = 'ss', '_' < 'a';
