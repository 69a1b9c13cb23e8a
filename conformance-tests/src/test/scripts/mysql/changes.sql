-- The changes of MySQL, with their counts and their inserted ids.
CREATE TABLE team (id INT PRIMARY KEY, title VARCHAR(20), total INT DEFAULT 0 CHECK (total < 1000))
CREATE TABLE member (id INT AUTO_INCREMENT PRIMARY KEY, name VARCHAR(9) UNIQUE, pay INT DEFAULT 5, team INT,
 FOREIGN KEY (team) REFERENCES team (id))
CREATE TABLE note (id INT PRIMARY KEY, member INT, FOREIGN KEY (member) REFERENCES member (id) ON DELETE CASCADE)

-- INSERT
SELECT LAST_INSERT_ID()
INSERT team VALUE (1, 'ops', 0), (2, 'dev', 0)
INSERT LOW_PRIORITY INTO team SET id = 3, title = CONCAT('qa', id)
!INSERT INTO team VALUES (4, 'few')
INSERT INTO member (name, pay, team) VALUES ('Ann', 7, 1), ('Bob', NULL, 2), ('cy', 20, NULL)
SELECT LAST_INSERT_ID(), @@IDENTITY, @@last_insert_id, ROW_COUNT()
SELECT ROW_COUNT()
INSERT INTO member () VALUES ()
INSERT INTO member VALUES (), ()
SELECT LAST_INSERT_ID()
INSERT INTO member (id, name) VALUES (0, 'zero')
SELECT name FROM member WHERE id = LAST_INSERT_ID()
INSERT INTO member (id, name) VALUES (20, 'given')
INSERT INTO team (id) VALUES (4)
SELECT LAST_INSERT_ID()
INSERT INTO member (id, name) VALUES (NULL, 'null')
SELECT LAST_INSERT_ID()
DELETE QUICK FROM member WHERE id > 3

-- IGNORE
INSERT IGNORE INTO team (id, title) VALUES (1, 'old'), (5, 'new'), (5, 'again')
SELECT @@warning_count
INSERT IGNORE team VALUES (6, 'big', 5000), (7, 'fits', 1)
INSERT IGNORE INTO member VALUES (30, 'ANN', 1, 1), (31, 'lost', 1, 99), (32, 'Di', 1, 1), (33, 'lost', 1, 2)
INSERT IGNORE INTO team (id, title) SELECT id, name FROM member
?INSERT IGNORE INTO member (id, name) VALUES (1, 'far too long a name')
UPDATE IGNORE member SET name = 'same' WHERE id > 30
UPDATE IGNORE team SET id = id + 1 WHERE id >= 4
SELECT * FROM member
SELECT * FROM team
DELETE IGNORE FROM team WHERE id <> 3
SELECT * FROM team

-- REPLACE
REPLACE INTO team (id, title) VALUES (3, 'test'), (8, 'a'), (8, 'b')
!REPLACE team SET id = 1, title = 'has members'
INSERT INTO note VALUES (1, 32), (2, 33), (3, 1)
REPLACE INTO member VALUES (32, 'lost', 9, 1)
!REPLACE INTO member VALUES (1, 'Ann', 0, 1), (2, 'Bob', 0, 99)
REPLACE INTO note SELECT id, 2 FROM team WHERE id >= 3
REPLACE INTO note VALUES (3, 2)
SELECT * FROM member
SELECT * FROM note
SELECT * FROM team

-- ON DUPLICATE KEY UPDATE
INSERT INTO team VALUES (8, 'c', 1), (9, 'd', 2) ON DUPLICATE KEY UPDATE total = total + VALUES(total), title = CONCAT(title, total)
INSERT INTO team VALUES (9, 'd', 2) ON DUPLICATE KEY UPDATE title = VALUES(title)
INSERT INTO team SET id := 9, total = 3 ON DUPLICATE KEY UPDATE total := @new := VALUES(team.total) + 1
INSERT INTO team (id, total) SELECT m.team, 0 FROM member m WHERE m.id < 3 ON DUPLICATE KEY UPDATE total = m.id * 10, title = name
INSERT INTO team (id) SELECT a FROM (SELECT 9 a) x NATURAL JOIN (SELECT 9 a, 1 b) y ON DUPLICATE KEY UPDATE total = total + y.b
INSERT INTO team (id, total) SELECT * FROM (SELECT team, COUNT(*) AS n FROM member WHERE team > 0 GROUP BY team) s ON DUPLICATE KEY UPDATE total = total + n
INSERT INTO member (name) VALUES ('bob') ON DUPLICATE KEY UPDATE id = LAST_INSERT_ID(id), pay = 11
SELECT LAST_INSERT_ID()
SELECT * FROM team

-- UPDATE and DELETE of one table
UPDATE team SET total = LAST_INSERT_ID(total + 1) WHERE id = 9
SELECT LAST_INSERT_ID()
UPDATE member SET pay = pay + 1, name = CONCAT('p', pay), pay = pay * 2 WHERE id = 1
UPDATE member SET pay = 2.6, name = pay WHERE id = 2
UPDATE member SET pay := pay
UPDATE LOW_PRIORITY member SET pay = 0 ORDER BY pay DESC LIMIT 1
UPDATE member SET pay = pay + 1 LIMIT 2
UPDATE member SET pay = 99 LIMIT 0
!UPDATE member SET pay = 99 LIMIT 1, 1
DELETE FROM team WHERE id > 2 ORDER BY total DESC LIMIT 1
SELECT * FROM member
SELECT * FROM team

-- Joins
UPDATE member m JOIN team t ON t.id = m.team SET m.pay = t.total WHERE t.id = 1
UPDATE member, team SET title = name, pay = 1 WHERE team.id = member.team AND member.id = 2
UPDATE team t LEFT JOIN member m ON m.team = t.id SET t.total = 3, m.pay = 4
UPDATE team JOIN (SELECT team AS id, SUM(pay) AS s FROM member GROUP BY team) x USING (id) SET total = s
UPDATE member a JOIN member b ON a.id = 1 AND b.id = 3 SET a.pay = 41, b.pay = 43
!UPDATE member m JOIN team t ON t.id = m.team SET t.total = 77, m.name = 'twice'
!UPDATE member m JOIN team t ON t.id = m.team SET id = 1
!UPDATE team t JOIN (SELECT 1 AS a) x SET x.a = 2
SELECT * FROM member
SELECT * FROM team
!DELETE member FROM member m JOIN team t ON t.id = m.team
DELETE t FROM team t LEFT JOIN member m ON m.team = t.id WHERE m.id IS NULL AND t.id > 3
DELETE a.* FROM member a, member b WHERE a.team = b.team AND a.id > b.id
DELETE n, t FROM team t LEFT JOIN note n ON n.id = t.id WHERE t.id = 3
DELETE FROM n USING note n JOIN member m ON m.id = n.member WHERE m.id = 99
SELECT * FROM note
SELECT * FROM team

-- Transactions
START TRANSACTION
REPLACE INTO note VALUES (8, 1), (9, 1)
INSERT IGNORE INTO note VALUES (9, 2), (10, 2)
UPDATE note n, member m SET n.member = 3, m.pay = 0 WHERE n.member = m.id AND m.id = 1
SELECT * FROM note
ROLLBACK
SELECT * FROM note
START TRANSACTION
INSERT INTO note VALUES (11, 1)
START TRANSACTION
INSERT INTO note VALUES (12, 1)
ROLLBACK
SET autocommit = 0
INSERT INTO note VALUES (13, 1)
ROLLBACK WORK
INSERT INTO note VALUES (14, 1)
SELECT @@autocommit
SET autocommit = ON
START TRANSACTION READ ONLY
!DELETE FROM note
COMMIT
SET SESSION TRANSACTION READ ONLY
!DELETE FROM note
SET SESSION TRANSACTION READ WRITE
SET autocommit = 0
LOCK TABLES note WRITE, member AS m READ
INSERT INTO note VALUES (15, NULL)
UNLOCK TABLES
ROLLBACK
SET autocommit = 1
SELECT * FROM note

-- Variables in changes
SET @n = 0
UPDATE member SET pay = (@n := @n + 10) ORDER BY id DESC
SELECT id, pay, @n FROM member
SELECT id, @r := @r + 1 AS place FROM member, (SELECT @r := 0) first ORDER BY id
SELECT id, @sum := @sum + pay / 4 running FROM member JOIN (SELECT @sum := 0) first ORDER BY id
SELECT * FROM (SELECT id, @r := @r + 1 AS place FROM member, (SELECT @r := 0) first ORDER BY pay LIMIT 9) ranked WHERE id = 1
SET @place = 0, @last = NULL
SELECT @place := IF(@last = (pay > 10), @place, @place + 1) place, @last := pay > 10, @p := pay score
 FROM member ORDER BY score
UPDATE member SET pay = @n := @n + 1
SELECT name, pay INTO @name, @pay FROM member WHERE id = 1
SELECT id FROM member WHERE name = @name AND pay = @PAY
SELECT pay FROM member WHERE id = 99 INTO @pay
!SELECT pay INTO @other FROM member
SELECT @pay

-- TRUNCATE
!TRUNCATE member
SET FOREIGN_KEY_CHECKS = 0
START TRANSACTION
INSERT INTO team (id) VALUES (50)
TRUNCATE TABLE member
ROLLBACK
SET FOREIGN_KEY_CHECKS = 1
INSERT INTO member (name) VALUES ('first')
SELECT id, (SELECT COUNT(*) FROM note), (SELECT MAX(id) FROM team) FROM member
