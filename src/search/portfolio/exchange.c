#include "search/portfolio/exchange.h"

#include "base/memory.h"

#include <pthread.h>

/* A writer is less than the lag ahead of a reader, who reads the lag behind itself. */
enum { RING = 2 * HC_EXCHANGE_LAG };

typedef struct mailbox {
    hc_post posts[RING];
    uint64_t turns_done;
    bool left;
} mailbox;

struct hc_exchange {
    pthread_mutex_t lock;
    pthread_cond_t moved;
    int workers;
    mailbox mailboxes[];
};

hc_exchange *hc_exchange_new(int workers) {
    hc_exchange *exchange = hc_allocate(1, sizeof *exchange + (size_t)workers * sizeof(mailbox));
    if (exchange) {
        pthread_mutex_init(&exchange->lock, NULL);
        pthread_cond_init(&exchange->moved, NULL);
        exchange->workers = workers;
    }
    return exchange;
}

void hc_exchange_free(hc_exchange *exchange) {
    if (!exchange)
        return;
    for (int worker = 0; worker < exchange->workers; worker++)
        for (int i = 0; i < RING; i++)
            hc_code_clear(&exchange->mailboxes[worker].posts[i].code);
    pthread_cond_destroy(&exchange->moved);
    pthread_mutex_destroy(&exchange->lock);
    free(exchange);
}

hc_status hc_exchange_post(hc_exchange *exchange, int worker, const hc_code *code, size_t arm,
                           hc_error *error) {
    mailbox *own = &exchange->mailboxes[worker];
    hc_post *post = &own->posts[own->turns_done % RING];
    hc_code_clear(&post->code);
    post->arm = arm;
    post->turn = own->turns_done;
    if (code && exchange->workers > 1)
        HC_TRY(hc_code_copy(&post->code, code, error));
    pthread_mutex_lock(&exchange->lock);
    own->turns_done++;
    pthread_cond_broadcast(&exchange->moved);
    pthread_mutex_unlock(&exchange->lock);
    return HC_OK;
}

const hc_post *hc_exchange_read(hc_exchange *exchange, int worker) {
    if (exchange->mailboxes[worker].turns_done < HC_EXCHANGE_LAG)
        return NULL;
    uint64_t due = exchange->mailboxes[worker].turns_done - HC_EXCHANGE_LAG;
    const hc_post *smallest = NULL;
    pthread_mutex_lock(&exchange->lock);
    for (const mailbox *other = exchange->mailboxes;
         other < exchange->mailboxes + exchange->workers; other++) {
        while (!other->left && other->turns_done <= due)
            pthread_cond_wait(&exchange->moved, &exchange->lock);
        const hc_post *post = &other->posts[due % RING];
        if (post->turn == due && post->code.size > 0 &&
            (!smallest || post->code.size < smallest->code.size))
            smallest = post;
    }
    pthread_mutex_unlock(&exchange->lock);
    return smallest;
}

void hc_exchange_leave(hc_exchange *exchange, int worker) {
    pthread_mutex_lock(&exchange->lock);
    exchange->mailboxes[worker].left = true;
    pthread_cond_broadcast(&exchange->moved);
    pthread_mutex_unlock(&exchange->lock);
}
