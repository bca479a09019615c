/* Starts and stops the flow of frames. Two of these functions have a locking bug. */
#include "ring.h"

int stream_start(struct stream *stream)
{
	mutex_lock(&stream->lock);
	stream->running = true;
	mutex_unlock(&stream->lock);
	return 0;
}

int stream_pause(struct stream *stream)
{
	mutex_lock(&stream->lock);
	stream->running = false;
	return 0;
}

int stream_stop(struct stream *stream)
{
	mutex_lock(&stream->lock);
	stream->running = false;
	stream->position = 0;
	mutex_unlock(&stream->lock);
	return 0;
}

void stream_note_error(struct stream *stream, int code)
{
	struct event *event;

	spin_lock(&stream->events_lock);
	stream->errors++;
	spin_unlock(&stream->events_lock);
	event = kzalloc(sizeof(*event), GFP_KERNEL);
	if (event)
		report(event, code);
}

void stream_note_frame(struct stream *stream, int number)
{
	struct event *event;

	spin_lock(&stream->events_lock);
	stream->frames++;
	stream->last_frame = number;
	event = kzalloc(sizeof(*event), GFP_KERNEL);
	if (event)
		list_add(&event->node, &stream->events);
	spin_unlock(&stream->events_lock);
}
