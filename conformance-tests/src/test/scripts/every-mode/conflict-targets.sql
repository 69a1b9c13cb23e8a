-- ON CONFLICT with indexes on expressions and partial ones.
CREATE TABLE logins (id INT PRIMARY KEY, email TEXT, team INT, live BOOLEAN, seen INT DEFAULT 1)
CREATE UNIQUE INDEX by_email ON logins (lower(email) COLLATE "C")
CREATE UNIQUE INDEX by_team ON logins (team) WHERE live AND id > 0
INSERT INTO logins VALUES (1, 'Ann@x', 1, true), (2, 'bob@x', 1, false)
INSERT INTO logins VALUES (3, 'ANN@x') ON CONFLICT (lower(email)) DO UPDATE SET seen = logins.seen + 1
INSERT INTO logins AS l VALUES (3, 'BOB@x') ON CONFLICT ((lower(l.email)) COLLATE "C", lower(email)) DO UPDATE SET seen = l.seen + 10
INSERT INTO logins VALUES (3, 'cy@x', 1, true) ON CONFLICT (team) WHERE id > 0 AND live DO UPDATE SET email = excluded.email
INSERT INTO logins VALUES (3, 'di@x', 1, true) ON CONFLICT (team) WHERE live AND id >= 1 AND seen < 9 DO NOTHING
INSERT INTO logins VALUES (3, 'di@x', 1, false) ON CONFLICT (team) WHERE live AND id > 0 DO NOTHING
!INSERT INTO logins VALUES (4, 'ed@x', 1, true) ON CONFLICT (team) DO NOTHING
!INSERT INTO logins VALUES (4, 'ed@x', 1, true) ON CONFLICT (team) WHERE live AND id >= 0 DO NOTHING
!INSERT INTO logins VALUES (4, 'ed@x', 1, true) ON CONFLICT (team) WHERE live OR id > 0 DO NOTHING
!INSERT INTO logins VALUES (4, 'ed@x') ON CONFLICT (upper(email)) DO NOTHING
!INSERT INTO logins VALUES (4, 'ed@x') ON CONFLICT (lower(email), team) DO NOTHING
!INSERT INTO logins VALUES (1, 'ed@x') ON CONFLICT (lower(email)) DO NOTHING
!INSERT INTO logins VALUES (1) ON CONFLICT (id) WHERE missing DO NOTHING
TABLE logins
