/* A ring of frames between a camera's interrupt handler and its readers. */
#include "ring.h"

struct ring *ring_create(size_t capacity)
{
	struct ring *ring = kmalloc(sizeof(*ring), GFP_KERNEL);

	if (!ring)
		return NULL;
	ring->slots = kcalloc(capacity, sizeof(*ring->slots), GFP_KERNEL);
	if (!ring->slots) {
		kfree(ring);
		return NULL;
	}
	ring->capacity = capacity;
	ring->head = ring->tail = 0;
	mutex_init(&ring->lock);
	return ring;
}

size_t ring_count(struct ring *ring)
{
	size_t count;

	mutex_lock(&ring->lock);
	count = ring->head - ring->tail;
	mutex_unlock(&ring->lock);
	return count;
}

/* Allocates before it takes the lock, so readers never wait for memory. */
int ring_push(struct ring *ring, const void *data, size_t size)
{
	struct frame *frame = kmalloc(sizeof(*frame) + size, GFP_KERNEL);

	if (!frame)
		return -ENOMEM;
	frame->size = size;
	memcpy(frame->data, data, size);

	mutex_lock(&ring->lock);
	if (ring->head - ring->tail == ring->capacity)
		kfree(ring->slots[ring->tail++ % ring->capacity]);
	ring->slots[ring->head++ % ring->capacity] = frame;
	mutex_unlock(&ring->lock);
	wake_up(&ring->readers);
	return 0;
}

int ring_resize(struct ring *ring, size_t capacity)
{
	struct frame **slots;
	size_t count = 0;

	mutex_lock(&ring->lock);
	slots = kmalloc(capacity * sizeof(*slots), GFP_KERNEL);
	if (!slots) {
		mutex_unlock(&ring->lock);
		return -ENOMEM;
	}
	while (ring->tail < ring->head && count < capacity)
		slots[count++] = ring->slots[ring->tail++ % ring->capacity];
	kfree(ring->slots);
	ring->slots = slots;
	ring->capacity = capacity;
	ring->head = count;
	ring->tail = 0;
	mutex_unlock(&ring->lock);
	return 0;
}

ssize_t ring_read(struct ring *ring, char __user *buffer, size_t size)
{
	struct frame *frame;

	if (wait_event_interruptible(ring->readers, ring_count(ring) > 0))
		return -EINTR;
	mutex_lock(&ring->lock);
	frame = ring->slots[ring->tail++ % ring->capacity];
	mutex_unlock(&ring->lock);

	size = min(size, frame->size);
	if (copy_to_user(buffer, frame->data, size))
		size = -EFAULT;
	kfree(frame);
	return size;
}

struct frame *ring_copy_newest(struct ring *ring)
{
	struct frame *newest, *copy;

	mutex_lock(&ring->lock);
	newest = ring->slots[(ring->head - 1) % ring->capacity];
	copy = kmalloc(sizeof(*copy) + newest->size, GFP_KERNEL);
	if (copy)
		memcpy(copy, newest, sizeof(*copy) + newest->size);
	mutex_unlock(&ring->lock);
	return copy;
}

void ring_destroy(struct ring *ring)
{
	while (ring->tail < ring->head)
		kfree(ring->slots[ring->tail++ % ring->capacity]);
	kfree(ring->slots);
	kfree(ring);
}
