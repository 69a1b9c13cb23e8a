package org.rethinksql.internal.embedded;

import com.rethinkdb.gen.proto.ErrorType;
import com.rethinkdb.gen.proto.QueryType;
import com.rethinkdb.gen.proto.ResponseType;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.embedded.datum.DatumJson;
import org.rethinksql.internal.embedded.datum.Datums;
import org.rethinksql.internal.embedded.datum.Obj;
import org.rethinksql.internal.embedded.datum.ReqlError;
import org.rethinksql.internal.embedded.query.Query;
import org.rethinksql.internal.embedded.query.Query.Response;
import org.rethinksql.internal.embedded.store.Store;

/** Serves one client. One thread reads its requests, and others answer them, so that STOP can reach a busy query. */
final class ClientConnection {
    private static final int MAX_QUERY_BYTES = 128 << 20;
    private static final long STACK_BYTES = 64L << 20;
    private static final System.Logger LOG = System.getLogger(ClientConnection.class.getName());

    private final Store store;
    private final DataInputStream in;
    private final OutputStream out;
    private final Closeable transport;
    private final ExecutorService workers = Executors.newCachedThreadPool(task -> daemon("query", task));
    private final Map<Long, Job> jobs = new ConcurrentHashMap<>();
    private CompletableFuture<?> noreplyQueries = CompletableFuture.completedFuture(null);

    private ClientConnection(Store store, InputStream in, OutputStream out, Closeable transport) {
        this.store = store;
        this.in = new DataInputStream(in);
        this.out = out;
        this.transport = transport;
    }

    /** Serves until the input ends, and then closes the transport. */
    static void start(Store store, InputStream in, OutputStream out, Closeable transport) {
        daemon("connection", new ClientConnection(store, in, out, transport)::serve)
                .start();
    }

    static Thread daemon(String role, Runnable task) {
        Thread thread = new Thread(null, task, "rethinksql-embedded-" + role, STACK_BYTES);
        thread.setDaemon(true);
        return thread;
    }

    private void serve() {
        try (transport) {
            boolean open = new Handshake(in, out).perform();
            while (open) {
                open = readRequest();
            }
        } catch (IOException | ReqlError e) {
            LOG.log(System.Logger.Level.TRACE, "The connection ended", e);
        } finally {
            jobs.values().forEach(Job::stop);
            workers.shutdownNow();
        }
    }

    private boolean readRequest() throws IOException {
        long token = in.readLong();
        int length = Integer.reverseBytes(in.readInt());
        if (length < 0 || length >= MAX_QUERY_BYTES) {
            send(
                    token,
                    Response.of(ReqlError.client("Query size (" + Integer.toUnsignedString(length)
                            + ") greater than maximum (" + (MAX_QUERY_BYTES - 1) + ").")));
            return false;
        }
        byte[] json = in.readNBytes(length);
        if (json.length < length) {
            return false;
        }
        try {
            dispatch(token, parse(json));
        } catch (ReqlError e) {
            send(token, Response.of(e));
        }
        return true;
    }

    private static List<Object> parse(byte[] json) {
        try {
            if (DatumJson.parse(json, object -> object) instanceof List<?> request && !request.isEmpty()) {
                return Datums.array(request);
            }
            throw ReqlError.client("Expected a query to be an array.");
        } catch (IOException e) {
            throw ReqlError.client("Client is buggy (failed to deserialize query).");
        }
    }

    private void dispatch(long token, List<Object> request) {
        int code = (int) Datums.integer(request.get(0));
        switch (Optional.ofNullable(QueryType.maybeFromValue(code))
                .orElseThrow(() -> ReqlError.client("Unrecognized QueryType: " + code + "."))) {
            case START -> start(token, request);
            case CONTINUE -> workers.execute(job(token)::answer);
            case STOP -> {
                Job job = job(token);
                job.stop();
                workers.execute(job::answer);
            }
            case NOREPLY_WAIT ->
                noreplyQueries =
                        noreplyQueries.thenRun(() -> send(token, Response.of(ResponseType.WAIT_COMPLETE, List.of())));
            case SERVER_INFO ->
                send(
                        token,
                        Response.of(
                                ResponseType.SERVER_INFO,
                                List.of(store.systemTables().serverInfo())));
        }
    }

    private void start(long token, List<Object> request) {
        if (request.size() < 2 || jobs.containsKey(token)) {
            throw ReqlError.client(
                    request.size() < 2
                            ? "A query needs a term."
                            : "ERROR: duplicate token " + Long.reverseBytes(token));
        }
        Obj options = request.size() > 2 ? Datums.object(request.get(2)) : Obj.EMPTY;
        Job job = new Job(token, new Query(store, request.get(1), options));
        if (Boolean.TRUE.equals(options.find("noreply"))) {
            noreplyQueries =
                    CompletableFuture.allOf(noreplyQueries, CompletableFuture.runAsync(job::runWithoutReply, workers));
        } else {
            jobs.put(token, job);
            workers.execute(job::answer);
        }
    }

    private Job job(long token) {
        Job job = jobs.get(token);
        if (job == null) {
            throw ReqlError.client("Token " + Long.reverseBytes(token) + " not in stream cache.");
        }
        return job;
    }

    private synchronized void send(long token, Response response) {
        try {
            out.write(ByteBuffer.allocate(12)
                    .putLong(token)
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .putInt(response.json().size())
                    .array());
            response.json().writeTo(out);
            out.flush();
        } catch (IOException e) {
            LOG.log(System.Logger.Level.TRACE, "The client left before its answer", e);
        }
    }

    /** A query that is running or has an open cursor. */
    private final class Job {
        private final long token;
        private final Query query;
        private final Object state = new Object();
        private @Nullable Thread runner;
        private boolean stopped;

        Job(long token, Query query) {
            this.token = token;
            this.query = query;
        }

        synchronized void answer() {
            Response response = enter() ? compute() : Response.of(ResponseType.SUCCESS_SEQUENCE, List.of());
            leave(response.partial());
            send(token, response);
        }

        void runWithoutReply() {
            compute();
            query.close();
        }

        private Response compute() {
            try {
                return query.next();
            } catch (ReqlError e) {
                return Response.of(e);
            } catch (CancellationException e) {
                return Response.of(ResponseType.SUCCESS_SEQUENCE, List.of());
            } catch (StackOverflowError | OutOfMemoryError e) {
                return Response.of(ReqlError.of(ErrorType.RESOURCE_LIMIT, "The embedded server ran out of room: " + e));
            } catch (RuntimeException e) {
                return Response.of(ReqlError.of(ErrorType.INTERNAL, "Unexpected exception: " + e));
            }
        }

        private boolean enter() {
            synchronized (state) {
                runner = Thread.currentThread();
                return !stopped;
            }
        }

        private void leave(boolean partial) {
            synchronized (state) {
                runner = null;
                Thread.interrupted();
                if (!partial) {
                    jobs.remove(token, this);
                }
                if (!partial || stopped) {
                    stopped = true;
                    query.close();
                }
            }
        }

        void stop() {
            synchronized (state) {
                stopped = true;
                if (runner == null) {
                    query.close();
                } else {
                    runner.interrupt();
                }
            }
        }
    }
}
