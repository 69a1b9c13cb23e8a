-- Row assignments, parts of values, RETURNING from other tables, and the actions of MERGE.
CREATE TABLE stock (id INT PRIMARY KEY, item TEXT DEFAULT 'new', amount INT, slots INT[])
INSERT INTO stock VALUES (1, 'bolt', 10, '{1,2,3}'), (2, 'nut', 20, NULL), (3, 'gear', 30, '{7}')
CREATE TABLE delivery (id INT PRIMARY KEY, item TEXT, amount INT)
INSERT INTO delivery VALUES (1, 'bolt', 5), (2, 'bolt', 6), (3, 'nut', 7), (4, 'cog', 8)
UPDATE stock SET (item, amount) = (upper(item), amount + 1) WHERE id = 1
UPDATE stock SET (item, amount) = ROW(lower(item), amount + 1), slots = slots WHERE id = 1
UPDATE stock SET (amount) = ROW(amount * 2) WHERE id = 2
UPDATE stock SET (item, amount) = (DEFAULT, 1) WHERE id = 3
UPDATE stock SET (item, amount) = ROW(v.*) FROM (VALUES ('gear', 31)) v (a, b) WHERE id = 3
SELECT id, item, amount FROM stock ORDER BY id
UPDATE stock s SET (amount, item) = (SELECT sum(amount), max(item) || '!' FROM delivery d WHERE d.item = s.item)
 WHERE id < 3
UPDATE stock SET (item, amount) = (SELECT item, amount FROM delivery WHERE false) WHERE id = 3
SELECT id, item, amount FROM stock ORDER BY id
!UPDATE stock SET (item, amount) = (SELECT item, amount FROM delivery)
!UPDATE stock SET (item, amount) = (SELECT item FROM delivery WHERE id = 1)
!UPDATE stock SET (item, amount) = ('a', 1, 2)
!UPDATE stock SET (item, amount) = ('a', 1), amount = 2
!UPDATE stock SET (item, 1) = ('a', 1)
-- The subquery runs once for a row, so both columns come from one of its rows.
UPDATE stock s SET (item, amount) = (SELECT n::text, n FROM (SELECT (random() * 1e6)::int + s.id AS n) r)
SELECT count(*) FROM stock WHERE item = amount::text
UPDATE stock SET item = 'part' || id, amount = id
INSERT INTO stock (id, item, amount) VALUES (1, 'x', 0), (4, 'y', 4)
 ON CONFLICT (id) DO UPDATE SET (item, amount) = (SELECT d.item || excluded.item, d.amount + stock.amount FROM delivery d WHERE d.id = excluded.id)
INSERT INTO stock (id, item) VALUES (2, 'z') ON CONFLICT (id, id) DO UPDATE SET (item, amount) = (excluded.item, 22)
INSERT INTO stock (id) VALUES (2) ON CONFLICT (id) WHERE amount > 0 DO NOTHING
!INSERT INTO stock (id) VALUES (2) ON CONFLICT (item) DO NOTHING
SELECT id, item, amount FROM stock ORDER BY id

UPDATE stock SET slots[2] = 20, slots[4] = 40 WHERE id = 1
UPDATE stock SET slots[1:2] = ARRAY[8, 9] WHERE id = 3
UPDATE stock SET (slots[1], amount) = (SELECT 5, 6) WHERE id = 2
INSERT INTO stock (id, slots[1], slots[2]) VALUES (5, 50, 51), (6, 60, 61)
INSERT INTO stock (id, slots[1:2]) SELECT 7, ARRAY[70, 71]
INSERT INTO stock (id) VALUES (5) ON CONFLICT (id) DO UPDATE SET slots[2] = stock.slots[1] + excluded.id
SELECT id, array_to_string(slots, ',') FROM stock ORDER BY id
!UPDATE stock SET slots[1] = 1, slots = NULL
!UPDATE stock SET slots[1] = DEFAULT
!UPDATE stock SET amount[1] = 1

UPDATE stock s SET amount = d.amount FROM delivery d WHERE d.id = s.id + 1 RETURNING s.id, s.amount, d.item, d.id
DELETE FROM stock s USING delivery d JOIN delivery e ON e.id = d.id + 1 WHERE s.id = d.id + 4 RETURNING s.id, e.item

MERGE INTO stock s USING delivery d ON s.id = d.id * 2
 WHEN MATCHED AND d.id = 1 THEN DO NOTHING
 WHEN MATCHED THEN UPDATE SET (item, amount) = (SELECT d.item, d.amount), slots[1] = 0
 WHEN NOT MATCHED AND d.id = 3 THEN DO NOTHING
 WHEN NOT MATCHED THEN INSERT (id, item, amount) VALUES (d.id * 2, DEFAULT, 0)
MERGE INTO stock s USING delivery d JOIN delivery e ON e.id = d.id ON s.id = e.id + 10
 WHEN NOT MATCHED AND d.id = 1 THEN INSERT VALUES (d.id + 10, e.item)
MERGE INTO stock s USING (SELECT 12 AS id, 'star' AS item) d ON s.id = d.id WHEN NOT MATCHED THEN INSERT VALUES (d.*)
MERGE INTO stock s USING delivery d ON true WHEN MATCHED THEN DO NOTHING
!MERGE INTO stock s USING delivery d ON false WHEN NOT MATCHED THEN INSERT DEFAULT VALUES
!MERGE INTO stock s USING delivery d ON true
!DELETE FROM
SELECT id, item, amount, array_to_string(slots, ',') FROM stock ORDER BY id
